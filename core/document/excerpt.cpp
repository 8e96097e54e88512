#include "core/document/excerpt.h"

#include "core/document/needs.h"
#include "core/document/shape_group.h"

namespace selvage {

std::set<ObjectId> withInputs(const Document& document, std::set<ObjectId> ids) {
    std::erase_if(ids, [&](ObjectId id) { return !document.contains(id); });
    for (std::vector open(ids.begin(), ids.end()); !open.empty();) {
        const Object& object = document.at(open.back()).object;
        open.pop_back();
        for (const Stage stage : {Stage::Source, Stage::Trimmed, Stage::Finished}) {
            for (const Need& need : needsOf(object, stage)) {
                if (document.contains(need.object) && ids.insert(need.object).second) {
                    open.push_back(need.object);
                }
            }
        }
    }
    return ids;
}

std::set<ObjectId> facesAround(const Faces& faces, const std::set<ObjectId>& ids) {
    std::set<int> vertices;
    for (const ObjectId id : ids) {
        if (const int face = faces.indexOf(id); face >= 0) {
            forEachTrim(faces.model, face, [&](TrimRef ref, const Trim&) {
                vertices.insert(faces.model.startVertex(ref));
            });
        }
    }
    std::set<ObjectId> around = ids;
    for (const Edge& edge : faces.model.edges()) {
        if (vertices.contains(edge.vertices[0]) || vertices.contains(edge.vertices[1])) {
            for (const TrimRef use : edge.uses) {
                around.insert(faces.owners[use.face]);
            }
        }
    }
    return around;
}

std::set<ObjectId> reachOfEdit(const Document& before, const Document& after) {
    std::set<ObjectId> changed;
    for (const auto& [id, entry] : before.entries()) {
        if (const auto now = after.entries().find(id);
            now == after.entries().end() || now->second != entry) {
            changed.insert(id);
        }
    }
    std::set<ObjectId> reach = facesAround(before.faces(), changed);
    for (const Entry* constraint : constraintsOn(before, std::vector(reach.begin(), reach.end()))) {
        reach.insert(before.named(constraint->object.name));
    }
    return withInputs(before, std::move(reach));
}

Document clipping(const Document& document, const std::set<ObjectId>& ids) {
    Document part = document.subset(withInputs(document, ids));
    for (const ObjectId id : withInputs(document, ids)) {
        Object object = part.at(id).object;
        object.hidden = !ids.contains(id);
        object.locked = false;
        part.put(id, std::move(object));
    }
    return part;
}

} // namespace selvage
