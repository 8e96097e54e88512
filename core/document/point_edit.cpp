#include "core/document/point_edit.h"

#include "core/base/box_tree.h"
#include "core/document/joining.h"

namespace selvage {
namespace {

/// Of an object's size: closer points count as one.
constexpr double coincidence = 1e-6;

std::map<ObjectId, std::vector<int>> byObject(const std::set<PointRef>& points) {
    std::map<ObjectId, std::vector<int>> indices;
    for (const PointRef& point : points) {
        indices[point.object].push_back(point.index);
    }
    return indices;
}

/// The object itself, those whose faces share a vertex with its face, and those that border the
/// same fill.
std::set<ObjectId> touching(const Document& document, const Faces& faces, ObjectId id) {
    std::set<ObjectId> ids{id};
    for (const auto& [other, entry] : document.entries()) {
        if (!std::holds_alternative<Fill>(entry->object.definition)) {
            continue;
        }
        if (const std::vector<ObjectId> inputs = entry->object.inputs();
            std::ranges::count(inputs, id) > 0) {
            std::ranges::copy_if(inputs, std::inserter(ids, ids.end()), [&](ObjectId input) {
                return document.entries().contains(input);
            });
        }
    }
    const int face = faces.indexOf(id);
    if (face < 0) {
        return ids;
    }
    std::set<int> vertices;
    forEachTrim(faces.model, face,
                [&](TrimRef ref, const Trim&) { vertices.insert(faces.model.startVertex(ref)); });
    for (const Edge& edge : faces.model.edges()) {
        if (vertices.contains(edge.vertices[0]) || vertices.contains(edge.vertices[1])) {
            for (const TrimRef use : edge.uses) {
                ids.insert(faces.owners[use.face]);
            }
        }
    }
    return ids;
}

/// A fill's points are derived, so it records how far they have been dragged.
Object withFillPointsMoved(const Entry& entry, std::span<const int> indices, const Vec3& offset) {
    Object object = entry.object;
    Fill& fill = std::get<Fill>(object.definition);
    const int basePoints = entry.netSize()[0] * entry.netSize()[1];
    for (const int index : indices) {
        if (index < basePoints) {
            fill.sculpt = fill.sculpt.value_or(entry.sculpt);
            fill.sculpt->offsets.resize(basePoints, Vec3::Zero());
            fill.sculpt->offsets[index] += offset;
        } else {
            const int side = entry.ribbons[(index - basePoints) / freeRibbonPoints].side;
            std::vector<Vec3>& offsets = fill.sides[side].style.ribbon;
            offsets.resize(freeRibbonPoints, Vec3::Zero());
            offsets[(index - basePoints) % freeRibbonPoints] += offset;
        }
    }
    return object;
}

} // namespace

std::set<PointRef> withCoincidentPoints(const Document& document,
                                        const std::set<PointRef>& points) {
    const Faces faces = document.faces();
    std::set<PointRef> all = points;
    for (const auto& [id, indices] : byObject(points)) {
        const Object& object = document.at(id).object;
        if (object.controlPoints().empty()) {
            continue;
        }
        const double reach = coincidence * object.size();
        std::vector<Box3> places;
        for (const int index : indices) {
            places.push_back(inflated(Box3(object.controlPoints()[index]), reach));
        }
        const BoxTree tree(places);
        for (const ObjectId other : touching(document, faces, id)) {
            const std::span<const Vec3> candidates = document.at(other).object.controlPoints();
            for (int i = 0; i < count(candidates); ++i) {
                if (tree.bounds().contains(candidates[i]) &&
                    !tree.overlapping(Box3(candidates[i])).empty()) {
                    all.insert({other, i});
                }
            }
        }
    }
    return all;
}

int moveControlPoints(Document& document, const std::set<PointRef>& points, const Vec3& offset) {
    if (offset == Vec3::Zero()) {
        return 0;
    }
    const Faces before = document.faces();
    for (const auto& [id, indices] : byObject(points)) {
        const Object& object = document.at(id).object;
        if (std::holds_alternative<Fill>(object.definition)) {
            document.put(id, withFillPointsMoved(document.at(id), indices, offset));
            continue;
        }
        std::vector<Vec3> places(object.controlPoints().begin(), object.controlPoints().end());
        for (const int index : indices) {
            places[index] += offset;
        }
        document.put(id, object.withControlPoints(std::move(places)));
    }
    return partTornJoins(document, before);
}

} // namespace selvage
