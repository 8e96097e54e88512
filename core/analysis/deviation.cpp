#include "core/analysis/deviation.h"

#include "core/base/parallel.h"

namespace selvage {

Vec3 nearestOnTriangle(const Vec3& point, const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 normal = (b - a).cross(c - a);
    bool inside = true;
    Vec3 best = a;
    for (const auto& [from, to] : {std::tie(a, b), std::tie(b, c), std::tie(c, a)}) {
        inside = inside && normal.dot((to - from).cross(point - from)) > 0;
        const Vec3 onSide = from + nearestOnSegment(point, from, to) * (to - from);
        best = (onSide - point).squaredNorm() < (best - point).squaredNorm() ? onSide : best;
    }
    return inside ? Vec3(point - normal * normal.dot(point - a) / normal.squaredNorm()) : best;
}

Target::Target(std::vector<FacePtr> faces, std::vector<Vec3> positions,
               std::vector<std::array<int, 3>> triangles)
    : faces_(std::move(faces)), finder_(faces_), positions_(std::move(positions)),
      triangles_(std::move(triangles)) {
    const bool loose = triangles_.empty();
    for (int i = 0; loose && i < count(positions_); ++i) {
        triangles_.push_back({i, i, i});
    }
    std::vector<Box3> boxes;
    boxes.reserve(triangles_.size());
    for (const auto& [a, b, c] : triangles_) {
        boxes.push_back(boundsOf(std::array{positions_[a], positions_[b], positions_[c]}));
    }
    tree_ = BoxTree(boxes);
}

Vec3 Target::nearest(const Vec3& point) const {
    const FacePoint onFace = finder_.nearest(point);
    double least = onFace.distance;
    Vec3 best = onFace.face < 0 ? point : faces_[onFace.face]->surface->evaluate(onFace.uv).value;
    tree_.minimise([&](const Box3& box) { return box.exteriorDistance(point); },
                   [&](int triangle) {
                       const auto [a, b, c] = triangles_[triangle];
                       const Vec3 found =
                           nearestOnTriangle(point, positions_[a], positions_[b], positions_[c]);
                       if ((found - point).norm() < least) {
                           least = (found - point).norm();
                           best = found;
                       }
                       return least;
                   });
    return best;
}

double Target::heightOver(const LocalShape& shape) const {
    const Vec3 way = nearest(shape.point) - shape.point;
    return std::copysign(way.norm(), way.dot(shape.normal));
}

FaceValue farthest(const Target& from, const Target& to) {
    FaceValue worst =
        largestOn(from.faces(), [&](const LocalShape& shape) { return to.distance(shape.point); });
    std::vector<double> distances(from.positions().size());
    parallelFor(count(distances), [&](int i) { distances[i] = to.distance(from.positions()[i]); });
    for (int i = 0; i < count(distances); ++i) {
        if (distances[i] > worst.value) {
            worst = {.value = distances[i], .point = from.positions()[i]};
        }
    }
    return worst;
}

} // namespace selvage
