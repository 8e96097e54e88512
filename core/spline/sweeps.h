#pragma once

#include "core/spline/arcs.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// `profile` turned about an axis with a unit direction: u follows the turn, v the profile.
NurbsSurface revolve(const NurbsCurve3& profile, const Vec3& origin, const Vec3& axis,
                     const ArcParameter& turn);

/// profile(u) + v * direction, for v in `range`.
NurbsSurface extrude(const NurbsCurve3& profile, const Vec3& direction, Interval range);

} // namespace selvage
