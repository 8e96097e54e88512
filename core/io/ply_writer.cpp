#include "core/io/mesh_writers.h"
#include "core/io/output_buffer.h"
#include "core/io/vertex_welder.h"

namespace selvage {

void writePly(std::ostream& out, const LabelledMesh& labelled, bool text, bool splitCreases) {
    VertexWelder welder(splitCreases);
    std::vector<Triangle> triangles;
    for (const MeshPart& part : labelled.mesh.parts) {
        std::ranges::copy(welder.add(part), std::back_inserter(triangles));
    }

    PartTexture texture;
    for (const PartTexture& part : labelled.texture) {
        texture.insert(texture.end(), part.begin(), part.end());
    }
    OutputBuffer buffer(out);
    buffer.print("ply\nformat {} 1.0\ncomment Selvage mesh, in millimetres\nelement vertex {}\n",
                 text ? "ascii" : "binary_little_endian", welder.vertices().size());
    for (const char* property : {"x", "y", "z", "nx", "ny", "nz"}) {
        buffer.print("property float {}\n", property);
    }
    buffer.print("element face {}\nproperty list uchar int vertex_indices\n{}end_header\n",
                 triangles.size(), texture.empty() ? "" : "property list uchar float texcoord\n");
    for (const VertexWelder::Vertex& vertex : welder.vertices()) {
        const Eigen::Vector3f p = labelled.mesh.positions[vertex.position].cast<float>();
        const Eigen::Vector3f n = VertexWelder::normalOf(vertex);
        if (text) {
            buffer.print("{} {}\n", fmt::join(p, " "), fmt::join(n, " "));
        } else {
            buffer.binary(p.x(), p.y(), p.z(), n.x(), n.y(), n.z());
        }
    }
    for (int i = 0; i < count(triangles); ++i) {
        const auto [a, b, c] = triangles[i];
        if (text) {
            buffer.print("3 {} {} {}{}", a, b, c, texture.empty() ? "\n" : " ");
        } else {
            buffer.binary(std::uint8_t{3}, a, b, c);
        }
        if (texture.empty()) {
            continue;
        }
        const auto& [p, q, r] = texture[i];
        if (text) {
            buffer.print("6 {} {} {}\n", fmt::join(p, " "), fmt::join(q, " "), fmt::join(r, " "));
        } else {
            buffer.binary(std::uint8_t{6}, p.x(), p.y(), q.x(), q.y(), r.x(), r.y());
        }
    }
}

} // namespace selvage
