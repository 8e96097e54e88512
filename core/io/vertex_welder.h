#pragma once

#include "core/mesh/mesh.h"

#include <unordered_map>

namespace selvage {

/// Gathers parts of a mesh into one list of vertices that each have a single normal.
class VertexWelder {
public:
    struct Vertex {
        int position;
        Eigen::Vector3f normalSum;
    };

    /// With `splitCreases`, a position is repeated for normals that differ by more than a degree.
    explicit VertexWelder(bool splitCreases) : splitCreases_(splitCreases) {}

    /// The part's triangles, as indices into `vertices()`.
    std::vector<Triangle> add(const MeshPart& part);

    const std::vector<Vertex>& vertices() const { return vertices_; }
    static Eigen::Vector3f normalOf(const Vertex& vertex) {
        return vertex.normalSum.norm() > 1e-6F ? vertex.normalSum.normalized()
                                               : Eigen::Vector3f::UnitZ();
    }

private:
    int indexOf(int position, const Eigen::Vector3f& normal);

    bool splitCreases_;
    std::vector<Vertex> vertices_;
    std::unordered_multimap<int, int> atPosition_;
};

} // namespace selvage
