#include "core/base/planes.h"

#include <functional>

namespace selvage {
namespace {

Vec3 farthestFromFirst(std::span<const Vec3> points,
                       const std::function<double(const Vec3&)>& measure) {
    return std::ranges::max(points, {},
                            [&](const Vec3& point) { return measure(point - points[0]); }) -
           points[0];
}

} // namespace

Vec3 axisAcross(const Vec3& normal) {
    const Vec3 unit = normal.normalized();
    const Vec3 axis = std::abs(unit.x()) < 0.9 ? Vec3::UnitX() : Vec3::UnitY();
    return (axis - axis.dot(unit) * unit).normalized();
}

Mat3 frameAround(const Vec3& normal) {
    const Vec3 x = axisAcross(normal);
    return (Mat3() << x, normal.normalized().cross(x), normal.normalized()).finished();
}

std::optional<Vec3> planeNormalOf(std::span<const Vec3> points, double share) {
    const Vec3 first = farthestFromFirst(points, [](const Vec3& way) { return way.norm(); });
    const Vec3 area = first.cross(
        farthestFromFirst(points, [&](const Vec3& way) { return first.cross(way).norm(); }));
    if (area.norm() <= 1e-12 * first.squaredNorm()) {
        return std::abs(first.z()) < 1e-9 * first.norm() ? Vec3::UnitZ() : first.unitOrthogonal();
    }
    const Vec3 normal = area.normalized();
    const auto height = [&](const Vec3& way) { return std::abs(normal.dot(way)); };
    return height(farthestFromFirst(points, height)) <= share * first.norm() ? std::optional(normal)
                                                                             : std::nullopt;
}

Vec3 carriedAlong(const Vec3& across, const Vec3& chord, const Vec3& before, const Vec3& after) {
    const auto mirrored = [](const Vec3& v, const Vec3& axis) -> Vec3 {
        return v - 2 * v.dot(axis) * axis;
    };
    return mirrored(mirrored(across, chord), (after - mirrored(before, chord)).normalized());
}

} // namespace selvage
