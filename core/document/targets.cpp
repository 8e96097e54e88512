#include "core/document/targets.h"

namespace selvage {

std::vector<FacePtr> facesOf(const Document& document, const std::set<ObjectId>& ids) {
    std::vector<FacePtr> faces;
    for (const auto& [id, entry] : document.entries()) {
        if (entry->face && (ids.empty() ? !entry->object.hidden : ids.contains(id))) {
            faces.push_back(entry->face);
        }
    }
    if (faces.empty()) {
        fail("there is no surface {}", ids.empty() ? "in the document" : "among those objects");
    }
    return faces;
}

Target targetOf(const Entry& entry) {
    if (const ReferenceMeshPtr mesh = entry.object.mesh()) {
        return Target({}, mesh->positions, mesh->triangles);
    }
    if (!entry.face) {
        fail("'{}' is no surface, mesh or set of points", entry.object.name);
    }
    return Target({entry.face});
}

} // namespace selvage
