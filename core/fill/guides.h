#pragma once

#include "core/fill/grid_fit.h"
#include "core/shape/face.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// What a fill is to pass through, inside its border.
struct FillGuides {
    std::vector<Vec3> points;
    std::vector<std::shared_ptr<const NurbsCurve3>> curves;

    bool empty() const { return points.empty() && curves.empty(); }
};

/// Wishes that a spline pass through the guides, each at the foot of its point on `unguided`. Of a
/// curve only the part over the hole counts. Throws a PlacedError for a guide that lies beside it.
std::vector<Wish> guideWishes(const FillGuides& guides, const GridSpline& unguided,
                              const Outline& outline);

struct GuideMiss {
    double distance = 0;
    Vec3 place = Vec3::Zero();
};

/// Where the guides lie farthest from a face that was made to pass through them.
GuideMiss worstMiss(const FillGuides& guides, const FacePtr& face);

} // namespace selvage
