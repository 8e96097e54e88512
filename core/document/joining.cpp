#include "core/document/joining.h"

#include "core/shape/orientation.h"
#include "core/shape/sewing.h"

namespace selvage {
namespace {

/// Of an object's size: a join may open this much and hold.
constexpr double joinSlack = 1e-5;

double gapBetween(const TrimPath& a, const TrimPath& b) {
    const SampledPath from(a);
    const SampledPath to(b);
    double gap = 0;
    for (const Vec3& point : from.points()) {
        gap = std::max(gap, to.distance(point));
    }
    return gap;
}

/// What has become of a trim, if its edge is still its surface's own rather than derived.
std::optional<TrimPath> pathNow(const Document& document, const Faces& before, TrimRef ref) {
    const Entry& entry = document.at(before.owners[ref.face]);
    const Trim& old = before.model.trim(ref);
    if (!entry.face || !entry.object.source() ||
        entry.object.source()->trimOn(old.edge) == nullptr) {
        return std::nullopt;
    }
    for (const Loop& loop : entry.face->loops) {
        for (const Trim& trim : loop) {
            if (trim.edge == old.edge && trim.range == old.range && trim.reversed == old.reversed) {
                return TrimPath(*entry.face, trim);
            }
        }
    }
    return std::nullopt;
}

bool hasOpened(const Document& document, const Faces& before, TrimRef ref, double slack) {
    const std::optional<TrimPath> path = pathNow(document, before, ref);
    const Edge& edge = before.model.edges()[before.model.findEdge(before.model.trim(ref).edge)];
    return path && std::ranges::any_of(edge.uses, [&](TrimRef use) {
               const auto other = use == ref ? std::nullopt : pathNow(document, before, use);
               const double gap = other ? gapBetween(*path, *other) : 0;
               return gap > slack &&
                      gap > gapBetween(before.model.path(ref), before.model.path(use)) + slack;
           });
}

void partTornJoinsOf(Document& document, const Faces& before, int index, std::set<EdgeId>& torn) {
    const Object object = document.at(before.owners[index]).object;
    Face face = *object.source();
    const double slack = joinSlack * object.size();

    forEachTrim(before.model, index, [&](TrimRef ref, const Trim& old) {
        if (old.collapsed() || torn.contains(old.edge) ||
            !hasOpened(document, before, ref, slack)) {
            return;
        }
        torn.insert(old.edge);

        for (Loop& loop : face.loops) {
            if (const auto trim = std::ranges::find(loop, old.edge, &Trim::edge);
                trim != loop.end()) {
                trim->edge = document.edgeIds().take();
                break;
            }
        }
    });
    // A pole may be a short edge that sewing collapsed.
    double longestPole = 0;
    forEachTrim(before.model, index, [&](TrimRef ref, const Trim& old) {
        longestPole =
            std::max(longestPole, old.collapsed() ? before.model.path(ref).roughLength() : 0);
    });
    for (Loop& loop : face.loops) {
        for (Trim& trim : loop) {
            if (trim.collapsed() && TrimPath(face, trim).roughLength() > longestPole + slack) {
                trim.edge = document.edgeIds().take();
            }
        }
    }
    if (face.loops != object.source()->loops) {
        document.put(before.owners[index], object.withSource(std::move(face)));
    }
}

} // namespace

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
        }
        for (const Side* side : entry->object.sides()) {
            reserved.push_back(side->edge);
        }
        for (const Loop& loop : std::holds_alternative<Matched>(entry->object.definition)
                                    ? entry->object.source()->loops
                                    : std::vector<Loop>()) {
            std::ranges::transform(loop, std::back_inserter(reserved), &Trim::edge);
        }
    }
    const double used = tolerance.value_or(defaultSewingTolerance(faces));
    const int freeBefore = Model::of(faces).freeEdgeCount();
    if (used > 0) {
        sew(faces, used, document.edgeIds(), reserved);
    }
    const bool sewn = Model::of(faces).freeEdgeCount() != freeBefore;
    for (int i = 0; i < count(ids); ++i) {
        if (const Entry& entry = document.at(ids[i]); faces[i].loops != entry.face->loops) {
            document.put(ids[i], entry.object.withSource(std::move(faces[i])));
        }
    }
    orientJoined(document, sewn);
    return used;
}

void orientJoined(Document& document, bool closedOutward) {
    document.regenerate();
    const Faces before = document.faces();
    std::vector<Face> faces;
    for (const FacePtr& face : before.model.faces()) {
        faces.push_back(*face);
    }
    orientAlike(faces, closedOutward);
    for (int i = 0; i < count(faces); ++i) {
        const Object& object = document.at(before.owners[i]).object;
        if (object.source() && object.source()->flipped != faces[i].flipped) {
            Face face = *object.source();
            face.flipped = faces[i].flipped;
            document.put(before.owners[i], object.withSource(std::move(face)));
        }
    }
    document.regenerate();
}

int partTornJoins(Document& document, const Faces& before) {
    document.regenerate();

    std::set<EdgeId> torn;
    for (int i = 0; i < count(before.owners); ++i) {
        const Entry& entry = document.at(before.owners[i]);
        if (entry.face != before.model.faces()[i] && entry.object.source()) {
            partTornJoinsOf(document, before, i, torn);
        }
    }
    document.regenerate();
    return count(torn);
}

} // namespace selvage
