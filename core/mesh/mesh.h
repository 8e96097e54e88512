#pragma once

#include "core/mesh/face_mesh.h"

namespace selvage {

/// The triangles of one face. Faces share positions along their edges, but not normals.
struct MeshPart {
    std::vector<int>
        positions; ///< For each of the part's vertices, its index in `Mesh::positions`.
    std::vector<Eigen::Vector3f> normals;
    std::vector<Triangle> triangles; ///< Of the part's vertices, counter-clockwise from the front.

    Triangle positionsOf(const Triangle& triangle) const {
        return {positions[triangle[0]], positions[triangle[1]], positions[triangle[2]]};
    }
};

struct Mesh {
    std::vector<Vec3> positions;
    std::vector<MeshPart> parts;

    std::size_t triangleCount() const;
    /// Edges that belong to one triangle only.
    std::size_t openEdgeCount() const;
};

/// One part for each face of the model. Throws an Error, before the work begins, if the options
/// are invalid or ask for more than `maxTriangles`.
Mesh meshModel(const Model& model, const MeshOptions& options,
               Progress& progress = Progress::unwatched());

/// The distance used when none is given: 1e-4 of the model's diagonal.
double defaultMeshDistance(const Model& model);

} // namespace selvage
