#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <optional>

namespace selvage {

struct Tube {
    NurbsSurface surface;
    /// Where the radius changes faster than the centre moves. There is no envelope there, so the
    /// surface is that of the longest stretch without such a place.
    std::optional<Vec3> swallowed;
    std::optional<Vec3> crossing; ///< Where it passes through itself.
};

/// The envelope of spheres along a spine (Maeurer), as characteristic circles in a frame that does
/// not twist. The x of `radius` is the radius, and its domain is stretched over the spine's.
Tube tubeAlong(const NurbsCurve3& spine, const NurbsCurve3& radius, double tolerance);

} // namespace selvage
