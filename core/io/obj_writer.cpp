#include "core/io/mesh_writers.h"
#include "core/io/output_buffer.h"

namespace selvage {

void writeObj(std::ostream& out, const LabelledMesh& labelled) {
    OutputBuffer buffer(out);
    buffer.print("# Selvage mesh, in millimetres\n");
    for (const Vec3& position : labelled.mesh.positions) {
        buffer.print("v {} {} {}\n", position.x(), position.y(), position.z());
    }
    int firstNormal = 1;
    int corners = 0;
    for (const Body& body : labelled.bodies) {
        // In OBJ a # begins a comment, and a backslash can swallow the next line.
        std::string name = body.name;
        std::ranges::replace_if(name, [](char c) { return c == '#' || c == '\\'; }, '_');
        buffer.print("o {}\n", name);
        for (const int index : body.parts) {
            const MeshPart& part = labelled.mesh.parts[index];
            for (const Eigen::Vector3f& normal : part.normals) {
                buffer.print("vn {} {} {}\n", normal.x(), normal.y(), normal.z());
            }
            for (int i = 0; i < count(part.triangles); ++i) {
                const auto [a, b, c] = part.triangles[i];
                std::array<std::string, 3> texture;
                for (int k = 0; k < 3 && !labelled.texture.empty(); ++k) {
                    const Eigen::Vector2f& uv = labelled.texture[index][i][k];
                    buffer.print("vt {} {}\n", uv.x(), uv.y());
                    texture[k] = std::to_string(++corners);
                }
                buffer.print("f {}/{}/{} {}/{}/{} {}/{}/{}\n", part.positions[a] + 1, texture[0],
                             firstNormal + a, part.positions[b] + 1, texture[1], firstNormal + b,
                             part.positions[c] + 1, texture[2], firstNormal + c);
            }
            firstNormal += count(part.normals);
        }
    }
}

} // namespace selvage
