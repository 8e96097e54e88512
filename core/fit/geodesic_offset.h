#pragma once

#include "core/shape/arrangement.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// The curves at a geodesic distance from curves that lie on a face: to their left as seen against
/// the normal, or with a negative distance to their right. They are found as a level of the
/// distance, by fast marching (Kimmel & Sethian), and then set exactly by shooting geodesics.
std::vector<Cut> geodesicOffset(const Face& face, std::span<const Cut> cuts,
                                std::span<const NurbsCurve3> inSpace, double distance);

} // namespace selvage
