#include "core/document/torn_joins.h"

#include "core/document/edge_edits.h"

namespace selvage {
namespace {

double gapBetween(const TrimPath& a, const TrimPath& b) {
    const SampledPath from(a);
    const SampledPath to(b);
    double gap = 0;
    for (const Vec3& point : from.points()) {
        gap = std::max(gap, to.distance(point));
    }
    return gap;
}

/// What has become of a trim, unless it follows its neighbour anyway.
std::optional<TrimPath> pathNow(const Document& document, const Faces& before, TrimRef ref) {
    const ObjectId id = before.owners[ref.face];
    const Trim& old = before.model.trim(ref);
    if (!document.contains(id) || !document.at(id).face || follows(document.at(id), old.edge)) {
        return std::nullopt;
    }
    const Face& face = *document.at(id).face;
    for (const Trim& trim : face.trims()) {
        if (trim.edge == old.edge && trim.reversed == old.reversed) {
            return TrimPath(face, trim);
        }
    }
    return std::nullopt;
}

bool hasOpened(const Document& document, const Faces& before, TrimRef ref) {
    const Edge& edge = before.model.edges()[before.model.findEdge(before.model.trim(ref).edge)];
    const std::optional<TrimPath> path =
        edge.free() ? std::nullopt : pathNow(document, before, ref);
    return path && std::ranges::any_of(edge.uses, [&](TrimRef use) {
               const auto other = use == ref ? std::nullopt : pathNow(document, before, use);
               if (!other) {
                   return false;
               }
               const double slack = std::max(slackOf(document.at(before.owners[ref.face])),
                                             slackOf(document.at(before.owners[use.face])));
               const double gap = gapBetween(*path, *other);
               return gap > slack &&
                      gap > gapBetween(before.model.path(ref), before.model.path(use)) + slack;
           });
}

/// A pole may be a short edge that sewing collapsed.
void openTornPoles(Document& document, const Faces& before, int index) {
    const Entry& entry = document.at(before.owners[index]);
    double longestPole = -1;
    forEachTrim(before.model, index, [&](TrimRef ref, const Trim& old) {
        longestPole =
            std::max(longestPole, old.collapsed() ? before.model.path(ref).roughLength() : -1);
    });
    if (longestPole < 0 || !entry.object.givenFace() || !entry.face) {
        return;
    }
    Face face = *entry.object.givenFace();
    for (Trim& trim : face.trims()) {
        if (trim.collapsed() &&
            TrimPath(*entry.source, trim).roughLength() > longestPole + slackOf(entry)) {
            trim.edge = document.edgeIds().take();
        }
    }
    if (face.loops != entry.object.givenFace()->loops) {
        document.put(before.owners[index], entry.object.withFace(std::move(face)));
    }
}

} // namespace

int partTornJoins(Document& document, const Faces& before) {
    document.regenerate();
    std::vector<int> changed;
    std::vector<ObjectId> ids;
    std::vector<Face> faces;
    std::set<EdgeId> torn;
    for (int i = 0; i < count(before.owners); ++i) {
        const auto found = document.entries().find(before.owners[i]);
        if (found == document.entries().end() || !found->second->face ||
            found->second->face == before.model.faces()[i]) {
            continue;
        }
        changed.push_back(i);
        ids.push_back(before.owners[i]);
        faces.push_back(*found->second->face);
        forEachTrim(before.model, i, [&](TrimRef ref, const Trim& old) {
            if (!old.collapsed() && !torn.contains(old.edge) && hasOpened(document, before, ref)) {
                torn.insert(old.edge);
                giveOwnEdge(faces.back(), old.edge, document.edgeIds());
            }
        });
    }
    if (!torn.empty()) {
        putAllEdges(document, ids, faces);
    }
    for (const int i : changed) {
        openTornPoles(document, before, i);
    }
    document.regenerate();
    return count(torn);
}

} // namespace selvage
