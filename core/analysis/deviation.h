#pragma once

#include "core/analysis/face_grid.h"
#include "core/base/box_tree.h"
#include "core/shape/nearest_point.h"

namespace selvage {

/// Surfaces, triangles and points from which distances are measured.
class Target {
public:
    /// Without triangles the positions are loose points.
    explicit Target(std::vector<FacePtr> faces, std::vector<Vec3> positions = {},
                    std::vector<std::array<int, 3>> triangles = {});

    const std::vector<FacePtr>& faces() const { return faces_; }
    const std::vector<Vec3>& positions() const { return positions_; }
    Vec3 nearest(const Vec3& point) const;
    double distance(const Vec3& point) const { return (nearest(point) - point).norm(); }
    /// Positive where the target lies on the side to which the normal points.
    double heightOver(const LocalShape& shape) const;

private:
    std::vector<FacePtr> faces_;
    NearestPointFinder finder_;
    std::vector<Vec3> positions_;
    std::vector<std::array<int, 3>> triangles_;
    BoxTree tree_;
};

/// The place of `from` that lies farthest from `to`: searched for on faces, and among positions.
FaceValue farthest(const Target& from, const Target& to);

Vec3 nearestOnTriangle(const Vec3& point, const Vec3& a, const Vec3& b, const Vec3& c);

} // namespace selvage
