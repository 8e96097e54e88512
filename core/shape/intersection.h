#pragma once

#include "core/shape/face.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// One smooth arc of an intersection, in space and in both domains, with one parameter for all
/// three. It runs along the cross product of the first surface's normal with the second's.
struct IntersectionArc {
    std::shared_ptr<const NurbsCurve3> inSpace;
    std::array<std::shared_ptr<const NurbsCurve2>, 2> inDomain;
    Interval range; ///< The part that lies within both faces.
};

/// All branches and closed loops along which two faces cross, as quintic splines within `tolerance`
/// of the true curves. An arc ends at a trim or a seam of either face.
/// Throws a PlacedError where the faces touch rather than cross.
std::vector<IntersectionArc> intersect(const Face& first, const Face& second, double tolerance);

} // namespace selvage
