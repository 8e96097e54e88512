#include "core/fit/plane_fit.h"

#include "core/base/polygon.h"

#include <Eigen/Eigenvalues>

namespace selvage {

Eigen::Isometry3d principalFrame(std::span<const Vec3> points) {
    const Eigen::Map<const Eigen::Matrix3Xd> all(points[0].data(), 3, count(points));
    const Vec3 centre = all.rowwise().mean();
    Mat3 spread = Mat3::Zero();
    for (const Vec3& point : points) {
        spread += (point - centre) * (point - centre).transpose();
    }
    const Mat3 axes = Eigen::SelfAdjointEigenSolver<Mat3>(spread).eigenvectors();
    const Vec3 z = (axes.col(0).dot(Vec3(1e-4, 1e-2, 1)) < 0 ? -1 : 1) * axes.col(0);
    Eigen::Isometry3d frame = Eigen::Isometry3d::Identity();
    frame.affine() << axes.col(2), z.cross(axes.col(2)), z, centre;
    return frame;
}

std::vector<Vec2> inLeastBox(std::span<const Vec2> points) {
    const Polygon hull = convexHull({points.begin(), points.end()});
    const auto turned = [](const Vec2& point, const Vec2& axis) {
        return Vec2(axis.dot(point), cross(axis, point));
    };
    const auto boxAlong = [&](const Vec2& axis) {
        Box2 box;
        for (const Vec2& corner : hull) {
            box.extend(turned(corner, axis));
        }
        return box;
    };
    Vec2 axis = Vec2::UnitX();
    for (int i = 1; i < count(hull); i += 1 + count(hull) / 200) {
        const Vec2 side = (hull[i] - hull[i - 1]).normalized();
        axis = boxAlong(side).volume() < 0.999 * boxAlong(axis).volume() ? side : axis;
    }
    const Box2 box = boxAlong(axis);
    std::vector<Vec2> shares(points.size());
    std::ranges::transform(points, shares.begin(), [&](const Vec2& point) -> Vec2 {
        return (turned(point, axis) - box.min()).cwiseQuotient(box.sizes()).cwiseMax(0).cwiseMin(1);
    });
    return shares;
}

} // namespace selvage
