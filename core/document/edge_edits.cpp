#include "core/document/edge_edits.h"

#include "core/base/effort.h"

namespace selvage {
namespace {

bool applyEdit(Face& face, const EdgeEdit& edit) {
    for (Loop& loop : face.loops) {
        const auto trim = std::ranges::find(loop, edit.edge, &Trim::edge);
        if (trim == loop.end()) {
            continue;
        }
        Loop pieces;
        for (const auto& [shares, edge, reversed] : edit.pieces) {
            pieces.push_back({trim->curve,
                              {trim->range.at(shares.from), trim->range.at(shares.to)},
                              edge,
                              reversed});
        }
        loop.insert(loop.erase(trim), pieces.begin(), pieces.end());
        return true;
    }
    return false;
}

std::vector<EdgeEdit> editsBetween(const Face& before, const Face& after) {
    std::vector<EdgeEdit> edits;
    for (int loop = 0; loop < count(before.loops); ++loop) {
        auto piece = after.loops[loop].begin();
        for (const Trim& old : before.loops[loop]) {
            const bool changed = *piece != old;
            EdgeEdit edit{old.edge, {}};
            do {
                edit.pieces.push_back(
                    {{old.range.fraction(piece->range.from), old.range.fraction(piece->range.to)},
                     piece->edge,
                     piece->reversed});
            } while ((piece++)->range.to != old.range.to);
            if (changed) {
                edits.push_back(std::move(edit));
            }
        }
    }
    return edits;
}

/// Returns whether any construction is made from the object.
bool tellCopies(Document& document, ObjectId id, std::span<const EdgeEdit> edits) {
    bool used = false;
    for (const ObjectId user : document.dependentsOf(id)) {
        Object object = document.at(user).object;
        auto* construction = std::get_if<Construction>(&object.definition);
        if (construction == nullptr) {
            continue;
        }
        used = true;
        for (const EdgeEdit& edit : edits) {
            if (construction->recipe != "part" && edit.pieces.size() == 1 &&
                edit.pieces[0].edge != noEdge) {
                std::ranges::replace(construction->copiedEdges, edit.edge, edit.pieces[0].edge);
            }
        }
        document.put(user, std::move(object));
    }
    return used;
}

} // namespace

std::vector<EdgeEdit> applyEdits(Face& face, std::span<const EdgeEdit> edits) {
    std::vector<EdgeEdit> left;
    for (const EdgeEdit& edit : edits) {
        if (!applyEdit(face, edit)) {
            left.push_back(edit);
        }
    }
    return left;
}

std::optional<Face> faceWithEdge(const Entry& entry, EdgeId edge) {
    if (!entry.face || entry.face->trimOn(edge) != nullptr) {
        return entry.face ? std::optional(*entry.face) : std::nullopt;
    }
    Face face = *entry.trimmed;
    for (const EdgeEdit& edit : entry.object.finish.edges) {
        if (face.trimOn(edge) == nullptr) {
            applyEdit(face, edit);
        }
    }
    return face.trimOn(edge) != nullptr ? std::optional(std::move(face)) : std::nullopt;
}

void putEdges(Document& document, ObjectId id, const Face& before, const Face& after) {
    const std::vector<EdgeEdit> edits = editsBetween(before, after);
    if (edits.empty()) {
        return;
    }
    Object object = document.at(id).object;
    if (!tellCopies(document, id, edits) && !object.isDerived()) {
        object = object.withFace(after);
    } else {
        object.finish.edges.insert(object.finish.edges.end(), edits.begin(), edits.end());
    }
    document.put(id, std::move(object));
}

void putAllEdges(Document& document, std::span<const ObjectId> ids, std::span<const Face> faces) {
    const Document before = document;
    for (int i = 0; i < count(ids); ++i) {
        putEdges(document, ids[i], *before.at(ids[i]).face, faces[i]);
    }
    document.regenerate();
}

double slackOf(const Entry& entry) {
    const Construction* construction = entry.object.construction();
    const auto* fill = std::get_if<Fill>(&entry.object.definition);
    double tolerance = fill != nullptr && fill->method == FillMethod::Fitted ? fill->tolerance : 0;
    if (construction != nullptr) {
        tolerance = construction->get("tolerance", 0.0);
    }
    const double share = drafting() && entry.object.isDerived() ? 5e-3 : 2e-5;
    return std::max(share * diagonalOf(roughBounds(*entry.face)), 3 * tolerance);
}

bool follows(const Entry& entry, EdgeId edge) {
    const auto* fill = std::get_if<Fill>(&entry.object.definition);
    for (int side = 0; side < count(entry.object.sides()); ++side) {
        const bool onCurve =
            fill != nullptr && side < count(fill->sides) && fill->sides[side].stretch;
        if (!onCurve && std::ranges::count(entry.edgesOfSide(side), edge) > 0) {
            return true;
        }
    }
    return false;
}

void giveOwnEdge(Face& face, EdgeId shared, EdgeIds& ids) {
    for (Loop& loop : face.loops) {
        if (const auto trim = std::ranges::find(loop, shared, &Trim::edge); trim != loop.end()) {
            trim->edge = ids.take();
            return;
        }
    }
}

} // namespace selvage
