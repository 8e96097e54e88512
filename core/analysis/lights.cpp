#include "core/analysis/lights.h"

#include "core/base/error.h"

namespace selvage {

Mat3 Lights::frame() const {
    if (count < 1 || count > 1000) {
        fail("the count of lights is {}, but must be from 1 to 1000", count);
    }
    if (!(width > 0 && width < 1)) {
        fail("the width of the lights is {}, but must lie between 0 and 1", width);
    }
    const Vec3 up = toward.normalized();
    const Vec3 flat = along.normalized() - up.dot(along.normalized()) * up;
    const Vec3 tubes = flat.norm() > 1e-6 ? flat.normalized() : up.unitOrthogonal();
    return (Mat3() << tubes, up.cross(tubes), up).finished();
}

double LightRig::angle(const Vec3& point, const Vec3& normal) const {
    Vec3 ray = normal;
    if (pattern >= LightPattern::Reflection) {
        const Vec3 toEye = (eye.head<3>() - eye.w() * point).normalized();
        ray = 2 * normal.dot(toEye) * normal - toEye;
    }
    ray = frame.transpose() * ray;
    switch (pattern) {
    case LightPattern::Isophote:
        return std::atan2(ray.head<2>().norm(), ray.z());
    case LightPattern::Zebra:
        return std::atan2(ray.y(), std::hypot(ray.x(), ray.z()));
    case LightPattern::Silhouette:
        return std::atan2(ray.y(), ray.z());
    default:
        const Vec2 from =
            (frame.transpose() * (point - centre)).tail<2>() / (tubeDistance * radius);
        const double miss = cross(ray.tail<2>().normalized(), from);
        return std::atan2(ray.y(), ray.z()) - std::asin(std::clamp(miss, -1.0, 1.0));
    }
}

int LightRig::lightNearest(const LocalShape& shape) const {
    return static_cast<int>(std::lround(angle(shape.point, shape.normal) * count / pi));
}

std::vector<std::vector<Vec2>> lightLines(const FaceGrid& grid, const LightRig& rig, int light) {
    // A flat face may lie wholly at a light's angle, where round-off would draw a maze.
    return grid.zeros([&](const LocalShape& shape) {
        return rig.beside(light, shape.point, shape.normal) + 1e-10;
    });
}

} // namespace selvage
