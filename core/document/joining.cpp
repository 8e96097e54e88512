#include "core/document/joining.h"

#include "core/shape/orientation.h"
#include "core/shape/sewing.h"

namespace selvage {

double joinSurfaces(Document& document, std::optional<double> tolerance) {
    if (tolerance && !(*tolerance >= 0)) {
        fail("the sewing tolerance is {}, but must not be negative", *tolerance);
    }
    std::vector<ObjectId> ids;
    std::vector<Face> faces;
    std::vector<EdgeId> reserved;
    for (const auto& [id, entry] : document.entries()) {
        if (const auto* face = std::get_if<FacePtr>(&entry->object.definition)) {
            ids.push_back(id);
            faces.push_back(**face);
        } else if (const auto* fill = std::get_if<Fill>(&entry->object.definition)) {
            for (const FillSide& side : fill->sides) {
                reserved.push_back(side.edge);
            }
        }
    }
    const double used = tolerance.value_or(defaultSewingTolerance(faces));
    const int freeBefore = Model::of(faces).freeEdgeCount();
    if (used > 0) {
        sew(faces, used, document.edgeIds(), reserved);
    }
    // A fill takes its side from the order of its edges, which a flip would not update.
    if (reserved.empty()) {
        orientAlike(faces, Model::of(faces).freeEdgeCount() != freeBefore);
    }
    for (int i = 0; i < count(ids); ++i) {
        const Entry& entry = document.at(ids[i]);
        if (faces[i].loops == entry.face->loops && faces[i].flipped == entry.face->flipped) {
            continue;
        }
        Object object = entry.object;
        object.definition = std::make_shared<const Face>(std::move(faces[i]));
        document.put(ids[i], std::move(object));
    }
    return used;
}

} // namespace selvage
