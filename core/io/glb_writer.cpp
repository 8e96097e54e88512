#include "core/io/mesh_writers.h"
#include "core/io/vertex_welder.h"

#include <tiny_gltf.h>

namespace selvage {
namespace {

double linearChannel(std::uint8_t srgb) {
    const double x = srgb / 255.0;
    return x <= 0.04045 ? x / 12.92 : std::pow((x + 0.055) / 1.055, 2.4);
}

Eigen::Vector3f withYUp(const Eigen::Vector3f& v) {
    return {v.x(), v.z(), -v.y()};
}

class GltfBuilder {
public:
    explicit GltfBuilder(const LabelledMesh& labelled) : labelled_(&labelled) {
        model_.asset.generator = "Selvage";
        model_.buffers.resize(1);
        model_.scenes.resize(1);
        model_.defaultScene = 0;
        for (const Body& body : labelled.bodies) {
            addBody(body);
        }
    }

    tinygltf::Model& model() { return model_; }

private:
    template <class T>
    int addAccessor(const std::vector<T>& values, bool indices) {
        std::vector<unsigned char>& data = model_.buffers[0].data;
        tinygltf::BufferView& view = model_.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = values.size() * sizeof(T);
        view.target = indices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
        data.resize(data.size() + view.byteLength);
        std::memcpy(&data[view.byteOffset], values.front().data(), view.byteLength);
        tinygltf::Accessor& accessor = model_.accessors.emplace_back();
        accessor.bufferView = count(model_.bufferViews) - 1;
        accessor.componentType =
            indices ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_FLOAT;
        accessor.type = indices                      ? TINYGLTF_TYPE_SCALAR
                        : values.front().size() == 2 ? TINYGLTF_TYPE_VEC2
                                                     : TINYGLTF_TYPE_VEC3;
        accessor.count = values.size() * (indices ? 3 : 1);
        return count(model_.accessors) - 1;
    }

    int materialOf(const Colour& colour) {
        const auto [entry, isNew] = materials_.try_emplace(colour, count(model_.materials));
        if (isNew) {
            tinygltf::Material& material = model_.materials.emplace_back();
            material.name = colourText(colour);
            material.doubleSided = true;
            material.pbrMetallicRoughness.baseColorFactor = {
                linearChannel(colour[0]), linearChannel(colour[1]), linearChannel(colour[2]), 1};
            material.pbrMetallicRoughness.metallicFactor = 0;
            material.pbrMetallicRoughness.roughnessFactor = 0.5;
        }
        return entry->second;
    }

    std::map<std::string, int> addVertices(std::span<const VertexWelder::Vertex> vertices) {
        std::vector<Eigen::Vector3f> positions;
        std::vector<Eigen::Vector3f> normals;
        Eigen::AlignedBox3f box;
        for (const VertexWelder::Vertex& vertex : vertices) {
            positions.push_back(
                withYUp((labelled_->mesh.positions[vertex.position] / 1000).cast<float>()));
            normals.push_back(withYUp(VertexWelder::normalOf(vertex)));
            box.extend(positions.back());
        }
        const int accessor = addAccessor(positions, false);
        model_.accessors[accessor].minValues = {box.min().x(), box.min().y(), box.min().z()};
        model_.accessors[accessor].maxValues = {box.max().x(), box.max().y(), box.max().z()};
        return {{"POSITION", accessor}, {"NORMAL", addAccessor(normals, false)}};
    }

    void addBody(const Body& body) {
        VertexWelder welder(true);
        std::map<Colour, std::vector<Triangle>> byColour;
        // A vertex on a chart's border is repeated for each place that it has in the texture.
        std::map<std::tuple<int, float, float>, int> textured;
        std::vector<VertexWelder::Vertex> repeated;
        std::vector<Eigen::Vector2f> uvs;
        for (const int part : body.parts) {
            std::vector<Triangle> triangles = welder.add(labelled_->mesh.parts[part]);
            for (int corner = 0; corner < 3 * count(triangles) && !labelled_->texture.empty();
                 ++corner) {
                int& vertex = triangles[corner / 3][corner % 3];
                const Eigen::Vector2f& uv = labelled_->texture[part][corner / 3][corner % 3];
                const auto [found, isNew] =
                    textured.try_emplace({vertex, uv.x(), uv.y()}, count(uvs));
                if (isNew) {
                    repeated.push_back(welder.vertices()[vertex]);
                    uvs.emplace_back(uv.x(), 1 - uv.y());
                }
                vertex = found->second;
            }
            for (const Triangle& triangle : triangles) {
                byColour[labelled_->colours[part].value_or(neutralColour)].push_back(triangle);
            }
        }
        if (byColour.empty()) {
            return;
        }
        tinygltf::Mesh mesh;
        mesh.name = body.name;
        std::map<std::string, int> attributes =
            addVertices(uvs.empty() ? welder.vertices() : repeated);
        if (!uvs.empty()) {
            attributes["TEXCOORD_0"] = addAccessor(uvs, false);
        }
        for (const auto& [colour, triangles] : byColour) {
            tinygltf::Primitive& primitive = mesh.primitives.emplace_back();
            primitive.attributes = attributes;
            primitive.indices = addAccessor(triangles, true);
            primitive.material = materialOf(colour);
            primitive.mode = TINYGLTF_MODE_TRIANGLES;
        }
        tinygltf::Node& node = model_.nodes.emplace_back();
        node.name = body.name;
        node.mesh = count(model_.meshes);
        model_.meshes.push_back(std::move(mesh));
        model_.scenes[0].nodes.push_back(count(model_.nodes) - 1);
    }

    const LabelledMesh* labelled_;
    tinygltf::Model model_;
    std::map<Colour, int> materials_;
};

} // namespace

void writeGlb(std::ostream& out, const LabelledMesh& labelled) {
    GltfBuilder builder(labelled);
    if (builder.model().buffers[0].data.size() > (4000ULL << 20U)) {
        fail("the mesh is too large for glTF, which holds 4 GiB");
    }
    if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&builder.model(), out, false, true)) {
        fail("cannot write the glTF data");
    }
}

} // namespace selvage
