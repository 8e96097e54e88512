#include "core/document/joining.h"

#include "core/document/edge_edits.h"
#include "core/shape/orientation.h"
#include "core/shape/sewing.h"

namespace selvage {
namespace {

/// How far a join of this surface may open and hold.
double slackOf(const Entry& entry) {
    const Construction* construction = entry.object.construction();
    const auto* fill = std::get_if<Fill>(&entry.object.definition);
    double tolerance = fill != nullptr && fill->method == FillMethod::Fitted ? fill->tolerance : 0;
    if (construction != nullptr) {
        tolerance = construction->get("tolerance", 0.0);
    }
    return std::max(2e-5 * diagonalOf(roughBounds(*entry.face)), 3 * tolerance);
}

double gapBetween(const TrimPath& a, const TrimPath& b) {
    const SampledPath from(a);
    const SampledPath to(b);
    double gap = 0;
    for (const Vec3& point : from.points()) {
        gap = std::max(gap, to.distance(point));
    }
    return gap;
}

/// Whether the object makes its own trim on this edge follow the neighbour.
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

/// What has become of a trim, unless it follows its neighbour anyway.
std::optional<TrimPath> pathNow(const Document& document, const Faces& before, TrimRef ref) {
    const ObjectId id = before.owners[ref.face];
    const Trim& old = before.model.trim(ref);
    if (!document.entries().contains(id) || !document.at(id).face ||
        follows(document.at(id), old.edge)) {
        return std::nullopt;
    }
    const Face& face = *document.at(id).face;
    for (const Loop& loop : face.loops) {
        for (const Trim& trim : loop) {
            if (trim.edge == old.edge && trim.reversed == old.reversed) {
                return TrimPath(face, trim);
            }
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

void giveOwnEdge(Face& face, EdgeId shared, EdgeIds& ids) {
    for (Loop& loop : face.loops) {
        if (const auto trim = std::ranges::find(loop, shared, &Trim::edge); trim != loop.end()) {
            trim->edge = ids.take();
            return;
        }
    }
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
    for (Loop& loop : face.loops) {
        for (Trim& trim : loop) {
            if (trim.collapsed() &&
                TrimPath(*entry.source, trim).roughLength() > longestPole + slackOf(entry)) {
                trim.edge = document.edgeIds().take();
            }
        }
    }
    if (face.loops != entry.object.givenFace()->loops) {
        document.put(before.owners[index], entry.object.withFace(std::move(face)));
    }
}

/// The edits are worked out from one state of the document, since each may rebuild others.
void putAllEdges(Document& document, std::span<const ObjectId> ids, std::span<const Face> faces) {
    const Document before = document;
    for (int i = 0; i < count(ids); ++i) {
        putEdges(document, ids[i], *before.at(ids[i]).face, faces[i]);
    }
    document.regenerate();
}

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
            const bool isFill = std::holds_alternative<Fill>(object.definition);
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
