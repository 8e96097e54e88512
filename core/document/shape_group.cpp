#include "core/document/shape_group.h"

#include "core/analysis/joins.h"
#include "core/document/needs.h"
#include "core/document/nets.h"

namespace selvage {
namespace {

/// Surfaces further off than this many stand still, so that a pull costs the same in any model.
constexpr int mostMembers = 24;

std::set<ObjectId> objectsBoundBy(const Rule& rule) {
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
            std::ranges::for_each(objectsBoundBy(*constraint->rule), admit);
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
            if (count(group.members) < mostMembers && !document.at(neighbour).object.isFill()) {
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
        if (entry.rule && (isAmong(entry.rule->object) ||
                           std::ranges::any_of(objectsBoundBy(*entry.rule), isAmong))) {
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

bool restrainMove(const Document& document, PointOffsets& offsets) {
    std::map<ObjectId, std::vector<int>> indices;
    for (const auto& [point, offset] : offsets) {
        indices[point.object].push_back(point.index);
    }
    const PointOffsets asked = offsets;
    const bool alike = std::ranges::all_of(
        offsets, [&](const auto& item) { return item.second == offsets.begin()->second; });
    std::set<PointRef> frozen;
    for (const auto& [id, own] : indices) {
        for (const int point : frozenPoints(document, id)) {
            frozen.insert({id, point});
        }
        const CurvePtr curve = document.at(id).object.givenCurve();
        const std::vector<ShapeLock> locks = locksOn(document, id);
        if (!curve || locks.empty()) {
            continue;
        }
        std::vector<Vec3> moved = curve->control().points;
        for (const int point : own) {
            moved[point] += offsets.at({id, point});
        }
        // A common offset can also be turned, to slide along what the lock allows.
        const Vec3 common = allowedOffset(*curve, locks, own, offsets.begin()->second);
        const double share = alike ? 1 : allowedShare(*curve, locks, moved);
        for (auto& [point, offset] : offsets) {
            offset = alike ? common : share * offset;
        }
    }
    const bool changed = offsets != asked;
    for (const PointRef point : frozen.empty() ? frozen : withCoincidentPoints(document, frozen)) {
        offsets.erase(point);
    }
    return changed;
}

} // namespace selvage
