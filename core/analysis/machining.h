#pragma once

#include "core/shape/nearest_point.h"

namespace selvage {

/// The angle in degrees by which a surface leans out of the way of a mould that is pulled along
/// `pull`. It is negative where the surface belongs to the other half, or is undercut.
inline double draftAngle(const LocalShape& shape, const Vec3& pull) {
    return 90 - degrees(angleBetween(shape.normal, pull));
}

/// A ball that works on the side to which normals point, or with a negative radius on the other
/// (Wallner & Pottmann, "On the Geometry of Sculptured Surface Machining").
struct BallCutter {
    /// A ball that cuts less deeply than this share of its radius only touches.
    static constexpr double slack = 1e-4;

    double radius = 5;

    /// Whether the difference of the second fundamental forms is indefinite or negative.
    bool gougesLocally(const LocalShape& shape) const {
        return (radius * shape.principal()).maxCoeff() > 1 + slack;
    }
    /// How deeply the ball that touches here cuts into the faces elsewhere, as a share of its
    /// radius.
    double interference(const LocalShape& shape, const NearestPointFinder& faces) const {
        return 1 - faces.nearest(shape.point + radius * shape.normal).distance / std::abs(radius);
    }
};

} // namespace selvage
