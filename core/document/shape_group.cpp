#include "core/document/shape_group.h"

#include "core/analysis/joins.h"
#include "core/document/derive.h"
#include "core/document/nets.h"

namespace selvage {
namespace {

/// Surfaces further off than this many stand still, so that a pull costs the same in any model.
constexpr int mostMembers = 24;

std::set<ObjectId> objectsOf(const Rule& rule) {
    std::set<ObjectId> objects{rule.object};
    for (const Demand& demand : rule.demands) {
        for (const Site& site : demand.sites) {
            objects.insert(site.object);
        }
    }
    return objects;
}

bool follows(const Document& document, ObjectId follower, ObjectId leader) {
    return follower != leader && inputsOf(document.at(follower).object).contains(leader);
}

} // namespace

int ShapeGroup::indexOf(ObjectId id) const {
    const auto found = std::ranges::find(members, id);
    return found == members.end() ? -1 : static_cast<int>(found - members.begin());
}

ShapeGroup groupAround(const Document& document, const std::set<ObjectId>& seeds) {
    ShapeGroup group;
    const auto admit = [&](ObjectId id) {
        if (group.indexOf(id) < 0 && isShapeable(document.at(id))) {
            group.members.push_back(id);
        }
    };
    std::ranges::for_each(seeds, admit);
    const Faces faces = document.faces();
    for (int member = 0; member < count(group.members); ++member) {
        const ObjectId id = group.members[member];
        for (const Entry* constraint : constraintsOn(document, {&id, 1})) {
            std::ranges::for_each(objectsOf(*constraint->rule), admit);
        }
        const int face = faces.indexOf(id);
        for (auto [own, other] :
             face < 0 ? std::vector<std::array<TrimRef, 2>>() : joinedTrims(faces.model, face)) {
            if (own.face != face) {
                std::swap(own, other);
            }
            const ObjectId neighbour = faces.owners[other.face];
            if (follows(document, id, neighbour) || follows(document, neighbour, id)) {
                continue;
            }
            if (count(group.members) < mostMembers &&
                !std::holds_alternative<Fill>(document.at(neighbour).object.definition)) {
                admit(neighbour);
            }
            if (const int index = group.indexOf(neighbour); index < 0 || index >= member) {
                const int reached =
                    JoinTolerance{.gap = infinity}.classOf(measureJoin(faces.model, own, other));
                group.seams.push_back({{member, index},
                                       {faces.model.trim(own), faces.model.trim(other)},
                                       static_cast<Continuity>(reached - 1)});
            }
        }
    }
    return group;
}

std::vector<const Entry*> constraintsOn(const Document& document,
                                        std::span<const ObjectId> objects) {
    std::vector<const Entry*> found;
    const auto isAmong = [&](ObjectId id) { return std::ranges::count(objects, id) > 0; };
    for (const ObjectId id : document.derived()) {
        const Entry& entry = document.at(id);
        if (entry.rule &&
            (isAmong(entry.rule->object) || std::ranges::any_of(objectsOf(*entry.rule), isAmong))) {
            found.push_back(&entry);
        }
    }
    return found;
}

std::set<int> frozenPoints(const Document& document, ObjectId id) {
    std::set<int> frozen;
    for (const Entry* constraint : constraintsOn(document, {&id, 1})) {
        frozen.insert(constraint->rule->frozen.begin(), constraint->rule->frozen.end());
    }
    return frozen;
}

std::vector<ShapeLock> locksOn(const Document& document, ObjectId id) {
    std::vector<ShapeLock> locks;
    for (const Entry* constraint : constraintsOn(document, {&id, 1})) {
        if (constraint->rule->lock) {
            locks.push_back(*constraint->rule->lock);
        }
    }
    return locks;
}

Vec3 allowedMove(const Document& document, std::set<PointRef>& points, Vec3 offset) {
    std::map<ObjectId, std::vector<int>> indices;
    for (const PointRef point : points) {
        indices[point.object].push_back(point.index);
    }
    std::set<PointRef> frozen;
    for (const auto& [id, own] : indices) {
        for (const int point : frozenPoints(document, id)) {
            frozen.insert({id, point});
        }
        if (const CurvePtr curve = document.at(id).object.givenCurve()) {
            offset = allowedOffset(*curve, locksOn(document, id), own, offset);
        }
    }
    for (const PointRef point : frozen.empty() ? frozen : withCoincidentPoints(document, frozen)) {
        points.erase(point);
    }
    return offset;
}

} // namespace selvage
