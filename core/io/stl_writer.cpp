#include "core/io/mesh_writers.h"
#include "core/io/output_buffer.h"

namespace selvage {
namespace {

/// The normal, then the three corners.
std::array<Vec3, 4> facetOf(const Mesh& mesh, const MeshPart& part, const Triangle& triangle) {
    const auto [a, b, c] = part.positionsOf(triangle);
    const std::vector<Vec3>& p = mesh.positions;
    return {(p[b] - p[a]).cross(p[c] - p[a]).normalized(), p[a], p[b], p[c]};
}

} // namespace

void writeBinaryStl(std::ostream& out, const LabelledMesh& labelled) {
    OutputBuffer buffer(out);
    buffer.print("{:80}", "Selvage mesh, in millimetres");
    buffer.binary(static_cast<std::uint32_t>(labelled.mesh.triangleCount()));
    for (const MeshPart& part : labelled.mesh.parts) {
        for (const Triangle& triangle : part.triangles) {
            for (const Vec3& vector : facetOf(labelled.mesh, part, triangle)) {
                const Eigen::Vector3f narrow = vector.cast<float>();
                buffer.binary(narrow.x(), narrow.y(), narrow.z());
            }
            buffer.binary(std::uint16_t{0});
        }
    }
}

void writeTextStl(std::ostream& out, const LabelledMesh& labelled) {
    OutputBuffer buffer(out);
    // Many readers stop after the first solid, so there is only one.
    const std::string name = labelled.bodies.size() == 1 ? labelled.bodies[0].name : "model";
    buffer.print("solid {}\n", name);
    for (const MeshPart& part : labelled.mesh.parts) {
        for (const Triangle& triangle : part.triangles) {
            const std::array<Vec3, 4> facet = facetOf(labelled.mesh, part, triangle);
            buffer.print("facet normal {:.7g}\n outer loop\n", fmt::join(facet[0], " "));
            for (const Vec3& corner : std::span(facet).subspan(1)) {
                buffer.print("  vertex {}\n", fmt::join(corner, " "));
            }
            buffer.print(" endloop\nendfacet\n");
        }
    }
    buffer.print("endsolid {}\n", name);
}

} // namespace selvage
