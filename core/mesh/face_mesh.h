#pragma once

#include "core/base/progress.h"
#include "core/mesh/face_border.h"

namespace selvage {

using Triangle = std::array<int, 3>;

/// The triangles of one face. Its first vertices are those of the border, in order.
struct FaceMesh {
    FaceBorder border;
    std::vector<Vec2> uvs;
    std::vector<Vec3> points;
    std::vector<Eigen::Vector3f> normals; ///< Of the surface, whether or not the face is flipped.
    /// Counter-clockwise in the domain. Those with two corners on one pole have no area in space.
    std::vector<Triangle> triangles;
    Box3 bounds;
    /// Border vertices whose segments are too long for the triangles wanted beside them.
    std::vector<int> overlongSegments;
};

/// Triangulates the inside of `border` so that every triangle meets the options.
FaceMesh meshFace(const Face& face, FaceBorder border, const MeshOptions& options,
                  const Progress& progress);

} // namespace selvage
