#include "core/document/joining.h"

#include "core/document/edge_edits.h"
#include "core/shape/orientation.h"
#include "core/shape/sewing.h"

namespace selvage {
namespace {

/// Returns whether any edge was joined.
bool sewOnce(Document& document, std::optional<double>& tolerance,
             const std::set<ObjectId>& among) {
    const Faces all = document.faces();
    std::vector<ObjectId> ids;
    std::vector<Face> faces;
    std::vector<EdgeId> reserved;
    for (int i = 0; i < count(all.owners); ++i) {
        if (among.empty() || among.contains(all.owners[i])) {
            ids.push_back(all.owners[i]);
            faces.push_back(*all.model.faces()[i]);
        }
    }
    for (const Edge& edge : among.empty() ? std::span<const Edge>() : all.model.edges()) {
        if (!edge.free()) {
            reserved.push_back(edge.id);
        }
    }
    for (const auto& [id, entry] : document.entries()) {
        for (const Side* side :
             all.indexOf(id) < 0 ? entry->object.sides() : std::vector<const Side*>()) {
            reserved.push_back(side->edge);
        }
    }
    tolerance = tolerance.value_or(defaultSewingTolerance(faces));
    if (*tolerance > 0) {
        sew(faces, *tolerance, document.edgeIds(), reserved);
    }
    putAllEdges(document, ids, faces);
    return document.faces().model.edges().size() != all.model.edges().size() ||
           document.faces().model.freeEdgeCount() != all.model.freeEdgeCount();
}

} // namespace

double joinSurfaces(Document& document, std::optional<double> tolerance,
                    const std::set<ObjectId>& among) {
    if (tolerance && !(*tolerance >= 0)) {
        fail("the sewing tolerance is {}, but must not be negative", *tolerance);
    }
    document.regenerate();
    const bool sewn = sewOnce(document, tolerance, among);
    const auto copiesEdges = [](const auto& item) {
        const Construction* construction = item.second->object.construction();
        return construction != nullptr && !construction->copiedEdges.empty();
    };
    if (sewn && std::ranges::any_of(document.entries(), copiesEdges)) {
        sewOnce(document, tolerance,
                among); // A copy has new edges wherever its original was split.
    }
    orientJoined(document, sewn);
    return tolerance.value_or(0);
}

void joinWhereTheyMeet(Document& document, std::span<const ObjectId> added) {
    document.regenerate();
    std::vector<ObjectId> ids;
    Box3 reach;
    double tolerance = 0;
    for (const ObjectId id : added) {
        if (const Entry& entry = document.at(id); entry.face && !entry.object.hidden) {
            ids.push_back(id);
            reach.extend(roughBounds(*entry.face));
            tolerance = std::max(tolerance, slackOf(entry));
        }
    }
    if (ids.empty()) {
        return;
    }

    const Faces all = document.faces();
    std::set<int> near;
    for (int i = 0; i < count(all.owners); ++i) {
        if (inflated(reach, 0.2 * diagonalOf(reach))
                .intersects(roughBounds(*all.model.faces()[i]))) {
            near.insert(i);
        }
    }
    std::vector<Face> faces;
    std::vector<EdgeId> taken;
    for (const int i : near) {
        if (std::ranges::count(ids, all.owners[i]) == 0) {
            faces.push_back(*all.model.faces()[i]);
        }
        forEachTrim(all.model, i, [&](TrimRef, const Trim& trim) {
            if (!trim.collapsed() && !all.model.edges()[all.model.findEdge(trim.edge)].free()) {
                taken.push_back(trim.edge);
            }
        });
    }
    const int others = count(faces);
    for (const ObjectId id : ids) {
        faces.push_back(*document.at(id).face);
    }
    joinWholeEdges(faces, others, tolerance, taken);
    putAllEdges(document, ids, std::span(faces).subspan(others));
    orientJoined(document, true);
}

int explode(Document& document, const std::set<ObjectId>& ids) {
    const Faces all = document.faces();
    std::vector<Face> faces;
    for (const FacePtr& face : all.model.faces()) {
        faces.push_back(*face);
    }
    int opened = 0;
    for (const Edge& edge : all.model.edges()) {
        const auto chosen = [&](TrimRef use) { return ids.contains(all.owners[use.face]); };
        const auto held = [&](TrimRef use) {
            return follows(document.at(all.owners[use.face]), edge.id);
        };
        if (edge.uses.front().face != edge.uses.back().face &&
            std::ranges::any_of(edge.uses, chosen) && std::ranges::none_of(edge.uses, held)) {
            giveOwnEdge(faces[edge.uses.back().face], edge.id, document.edgeIds());
            ++opened;
        }
    }
    putAllEdges(document, all.owners, faces);
    return opened;
}

Object withNormalFlipped(Object object) {
    if (const FacePtr face = object.givenFace()) {
        return object.withFace({face->surface, face->loops, !face->flipped});
    }
    object.finish.flipped = !object.finish.flipped;
    return object;
}

void orientJoined(Document& document, bool closedOutward) {
    for (const bool fillsToo : {false, true}) {
        document.regenerate();
        const Faces before = document.faces();
        std::vector<Face> faces;
        for (const FacePtr& face : before.model.faces()) {
            faces.push_back(*face);
        }
        orientAlike(faces, closedOutward);
        bool fillIsWrong = false;
        for (int i = 0; i < count(faces); ++i) {
            const Object& object = document.at(before.owners[i]).object;
            const bool isFill = object.isFill();
            if (before.model.faces()[i]->flipped != faces[i].flipped) {
                fillIsWrong = fillIsWrong || isFill;
                if (fillsToo || !isFill) {
                    document.put(before.owners[i], withNormalFlipped(object));
                }
            }
        }
        if (!fillIsWrong) {
            break;
        }
    }
    document.regenerate();
}

} // namespace selvage
