#pragma once

#include "core/spline/nurbs_curve.h"

namespace selvage {

/// The curve through planar points whose curvature is continuous, and linear in length between
/// them: the limit of Schneider & Kobbelt's discrete clothoid spline. An open one ends in circular
/// arcs. Its parameter is its length. Throws an Error if there is none.
NurbsCurve3 clothoidSpline(std::span<const Vec3> points, bool closed, double tolerance);

} // namespace selvage
