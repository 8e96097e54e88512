#include "core/io/vertex_welder.h"

namespace selvage {

int VertexWelder::indexOf(int position, const Eigen::Vector3f& normal) {
    const auto [first, last] = atPosition_.equal_range(position);
    for (auto entry = first; entry != last; ++entry) {
        Vertex& vertex = vertices_[entry->second];
        if (!splitCreases_ || normalOf(vertex).dot(normal) > std::cos(radians(1))) {
            vertex.normalSum += normal;
            return entry->second;
        }
    }
    atPosition_.emplace(position, count(vertices_));
    vertices_.push_back({position, normal});
    return count(vertices_) - 1;
}

std::vector<Triangle> VertexWelder::add(const MeshPart& part) {
    std::vector<int> indices(part.positions.size(), -1);
    std::vector<Triangle> triangles = part.triangles;
    for (Triangle& triangle : triangles) {
        for (int& corner : triangle) {
            if (indices[corner] < 0) {
                indices[corner] = indexOf(part.positions[corner], part.normals[corner]);
            }
            corner = indices[corner];
        }
    }
    return triangles;
}

} // namespace selvage
