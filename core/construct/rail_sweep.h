#pragma once

#include "core/spline/row_spline.h"

namespace selvage {

// The profile starts from the end of the rail that it is nearer to, or on a closed rail from where
// it stands. u runs along the profile, v along the rail.

/// Carries the profile along without twist; round a closed rail, with just enough to meet itself.
/// It is turned by `twist` radians and scaled by `scale` on the way.
NurbsSurface sweepAlong(const NurbsCurve3& profile, NurbsCurve3 rail, double twist, double scale,
                        double tolerance);

/// Keeps the profile's ends on two rails, and scales it with their distance; with `keepHeight`,
/// only in width.
NurbsSurface sweepBetween(const NurbsCurve3& profile, NurbsCurve3 first, NurbsCurve3 second,
                          bool keepHeight, double tolerance);

} // namespace selvage
