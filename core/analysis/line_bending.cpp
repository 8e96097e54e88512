#include "core/analysis/line_bending.h"

#include "core/base/parallel.h"

namespace selvage {
namespace {

/// The gradient on the surface of the angle by which the normal has turned about `axis`.
Vec3 turnGradient(const LocalShape& shape, const Vec3& axis) {
    const Vec3 round = axis.cross(shape.normal);
    return -shape.curvature * round / std::max(round.squaredNorm(), 1e-12);
}

} // namespace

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
    const Vec2 way = stepFor(jet, tangent);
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
