#include "core/approximate/face_plane.h"

#include "core/approximate/face_fit.h"

#include <Eigen/LU>

namespace selvage {
namespace {

struct Height {
    Vec3 place; ///< (1, x, y) in a plane.
    double height;
    double allowed;
};

/// The linear function with nearly the least of the largest misses, by Lawson's reweighting.
Vec3 levelThrough(std::span<const Height> heights) {
    std::vector<double> weights(heights.size(), 1.0);
    Vec3 level = Vec3::Zero();
    for (int round = 0; round < 20; ++round) {
        Mat3 form = Mat3::Zero();
        Vec3 pull = Vec3::Zero();
        for (int i = 0; i < count(heights); ++i) {
            const auto& [place, height, allowed] = heights[i];
            weights[i] *= round == 0 ? 1 : 0.1 + std::abs(level.dot(place) - height) / allowed;
            form += weights[i] / square(allowed) * place * place.transpose();
            pull += weights[i] / square(allowed) * height * place;
        }
        level = form.inverse() * pull;
    }
    return level;
}

} // namespace

std::optional<FaceComparison> planeFor(const FaceTarget& target) {
    const auto basis = [&](Direction d) { return Basis::uniform(1, 1, target.range(d)); };
    const FaceComparison bilinear = fitFace(target, {basis(U), basis(V)}, {});
    if (bilinear.excess() > 5) {
        return std::nullopt;
    }
    const NurbsSurface& spline = bilinear.spline();
    const SurfaceJet centre = spline.evaluate(target.domain.center());
    const Vec3 normal = centre.du.cross(centre.dv).normalized();
    const Vec3 x = centre.du.normalized();
    const auto heightOf = [&](const Vec3& point, const Trim* trim) {
        const Vec3 way = point - centre.value;
        return Height{{1, x.dot(way), normal.cross(x).dot(way)},
                      normal.dot(way),
                      target.tolerance.along(trim).distance};
    };
    std::vector<Height> heights;
    for (const FacePlace& place : placesOn(target.face, target.region, CellGrid::of(spline),
                                           std::array{0.1, 0.5, 0.9}, {true})) {
        if (!place.outside) {
            heights.push_back(heightOf(target.jetAt(place.uv).value, place.trim));
        }
    }
    const Vec3 level = levelThrough(heights);
    if (!level.allFinite()) {
        return std::nullopt;
    }
    std::vector<Vec3> corners = spline.control().points;
    for (Vec3& corner : corners) {
        const Height own = heightOf(corner, nullptr);
        corner += (level.dot(own.place) - own.height) * normal;
    }
    FaceComparison plane(target, spline.withPoints(std::move(corners)));
    plane.scrutinise(placesInDetails(target.face, target.region));
    return plane.excess() <= 1 ? std::optional(std::move(plane)) : std::nullopt;
}

} // namespace selvage
