#include "core/io/mesh_bodies.h"

#include "core/base/disjoint_sets.h"
#include "core/base/text.h"

namespace selvage {
namespace {

std::vector<Body> bodiesOf(const Document& document, const Faces& faces) {
    DisjointSets sets(count(faces.owners));
    for (const Edge& edge : faces.model.edges()) {
        for (const TrimRef use : edge.uses) {
            sets.merge(use.face, edge.uses[0].face);
        }
    }
    std::map<std::string_view, int> firstOfGroup;
    for (int face = 0; face < count(faces.owners); ++face) {
        const std::string& group = document.at(faces.owners[face]).object.group;
        if (!group.empty()) {
            sets.merge(face, firstOfGroup.try_emplace(group, face).first->second);
        }
    }
    std::vector<Body> bodies;
    std::map<int, int> bodyOfSet;
    for (int face = 0; face < count(faces.owners); ++face) {
        const auto [entry, isNew] = bodyOfSet.try_emplace(sets.find(face), count(bodies));
        const Object& object = document.at(faces.owners[face]).object;
        const std::vector<std::string_view> path = splitAt(object.group, "/");
        if (isNew) {
            bodies.push_back({onOneLine(path.empty() ? object.name : path.back()), {}});
        }
        bodies[entry->second].parts.push_back(face);
    }
    return bodies;
}

void addReference(const Object& object, const ReferenceMesh& reference, LabelledMesh& labelled) {
    Mesh& mesh = labelled.mesh;
    labelled.bodies.push_back({object.name, {count(mesh.parts)}});
    labelled.colours.push_back(object.colour);
    MeshPart& part = mesh.parts.emplace_back();
    std::vector<Vec3> normals(reference.positions.size(), Vec3(0, 0, 1e-30));
    for (const auto& [a, b, c] : reference.triangles) {
        if (a == b || b == c || c == a) {
            continue;
        }
        part.triangles.push_back({a, b, c});
        const Vec3 area = (reference.positions[b] - reference.positions[a])
                              .cross(reference.positions[c] - reference.positions[a]);
        for (const int corner : {a, b, c}) {
            normals[corner] += area;
        }
    }
    for (int i = 0; i < count(normals); ++i) {
        part.positions.push_back(count(mesh.positions));
        part.normals.emplace_back(normals[i].normalized().cast<float>());
        mesh.positions.push_back(reference.positions[i]);
    }
}

} // namespace

LabelledMesh meshDocument(const Document& document, const MeshOptions& options,
                          Progress& progress) {
    const Faces faces = document.faces();
    LabelledMesh labelled;
    if (faces.owners.empty()) {
        for (const auto& [id, entry] : document.entries()) {
            if (const ReferenceMeshPtr mesh = entry->object.mesh();
                mesh && !mesh->triangles.empty() && !entry->object.hidden) {
                addReference(entry->object, *mesh, labelled);
            }
        }
    } else {
        labelled.mesh = meshModel(faces.model, options, progress);
        labelled.bodies = bodiesOf(document, faces);
        for (const ObjectId id : faces.owners) {
            labelled.colours.push_back(document.at(id).object.colour);
        }
    }
    if (labelled.mesh.triangleCount() == 0) {
        fail("there are no faces to mesh");
    }
    return labelled;
}

} // namespace selvage
