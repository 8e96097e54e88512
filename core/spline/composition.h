#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <optional>

namespace selvage {

/// The curve surface(curve(t)) for t in `range`, exactly and with the same parameter (Lasser &
/// Bonneau, "Bezier Representation of Trim Curves", Theorems 1 and 2). It is split where it crosses
/// a knot line. For degrees N and (l, m) it has degree N (l + m), or N l or N m along a parameter
/// line. Gives nothing if that exceeds `highestDegree`, or if a weight would not be positive.
std::optional<NurbsCurve3> compose(const NurbsSurface& surface, const NurbsCurve2& curve,
                                   Interval range, int highestDegree = maxDegree);

} // namespace selvage
