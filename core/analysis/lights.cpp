#include "core/analysis/lights.h"

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace selvage {
namespace {

/// The gradient on the surface of the angle by which the normal has turned about `axis`.
Vec3 turnGradient(const LocalShape& shape, const Vec3& axis) {
    const Vec3 round = axis.cross(shape.normal);
    return -shape.curvature * round / std::max(round.squaredNorm(), 1e-12);
}

} // namespace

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

Vec2 silhouetteBendAndRate(const std::function<SurfaceJet(const Vec2& step)>& jetAt,
                           const Vec3& axis) {
    const SurfaceJet jet = jetAt(Vec2::Zero());
    if (!isRegular(jet)) {
        return Vec2::Zero();
    }
    const LocalShape shape = shapeOf(jet);
    const Vec3 gradient = turnGradient(shape, axis);
    const double bendiness = shape.curvature.norm();
    if (!(gradient.norm() > 1e-9 * bendiness)) {
        return Vec2::Zero();
    }
    // The line's curvature is the second derivative of the angle along it, over the gradient.
    const Vec3 tangent = shape.normal.cross(gradient).normalized();
    const Mat32 frame = (Mat32() << jet.du, jet.dv).finished();
    const Vec2 way = (frame.transpose() * frame).inverse() * frame.transpose() * tangent;
    const double step = 1e-6 / std::max(bendiness, jet.second(way, way).norm());
    const Vec3 change = turnGradient(shapeOf(jetAt(step * way)), axis) -
                        turnGradient(shapeOf(jetAt(-step * way)), axis);
    return {change.dot(tangent) / (2 * step * gradient.norm()), gradient.norm()};
}

LineBending silhouetteBending(const FaceGrid& grid, const Lights& lights) {
    const LightRig rig{LightPattern::Silhouette, lights.frame(), lights.count};
    const Surface& surface = *grid.face().surface;
    LineBending sums;
    for (int light = 0; light < rig.count; ++light) {
        for (const std::vector<Vec2>& line : lightLines(grid, rig, light)) {
            for (int i = 1; i < count(line); ++i) {
                const Vec2 middle = (line[i - 1] + line[i]) / 2;
                const double length = surface.evaluate(middle).first(line[i] - line[i - 1]).norm();
                const double bend = silhouetteBendAndRate(
                    [&](const Vec2& step) { return surface.evaluate(middle + step); },
                    rig.frame.col(0))[0];
                // No step can turn further than this, though the line may have a corner in it.
                sums += {std::min(square(bend), square(pi / length)) * length, length};
            }
        }
    }
    return sums;
}

LineBending silhouetteBending(std::span<const FacePtr> faces, const Lights& lights) {
    std::vector<LineBending> each(faces.size());
    parallelFor(count(faces),
                [&](int i) { each[i] = silhouetteBending(FaceGrid(faces[i], 48), lights); });
    LineBending sums;
    for (const LineBending& one : each) {
        sums += one;
    }
    return sums;
}

} // namespace selvage
