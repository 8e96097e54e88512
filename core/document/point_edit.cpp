#include "core/document/point_edit.h"

#include "core/base/box_tree.h"

namespace selvage {
namespace {

/// Of an object's size: closer points count as one, and a join may open this much and hold.
constexpr double coincidence = 1e-6;
constexpr double joinSlack = 1e-5;

double sizeOf(const Object& object) {
    Box3 box;
    for (const Vec3& point : object.controlPoints()) {
        box.extend(point);
    }
    return diagonalOf(box);
}

std::map<ObjectId, std::vector<int>> byObject(const std::set<PointRef>& points) {
    std::map<ObjectId, std::vector<int>> indices;
    for (const PointRef& point : points) {
        indices[point.object].push_back(point.index);
    }
    return indices;
}

/// The object itself, and those whose faces share a vertex with its face.
std::set<ObjectId> touching(const Faces& faces, ObjectId id) {
    std::set<ObjectId> ids{id};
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

double gapBetween(const TrimPath& a, const TrimPath& b) {
    const SampledPath from(a);
    const SampledPath to(b);
    double gap = 0;
    for (const Vec3& point : from.points()) {
        gap = std::max(gap, to.distance(point));
    }
    return gap;
}

/// Gives edges of their own to the trims of a moved face that no longer meet their partners, and
/// to poles that have opened.
int partTornJoins(Document& document, const Faces& before, ObjectId id) {
    const int index = before.indexOf(id);
    Object object = document.at(id).object;
    Face face = *document.at(id).face;
    const double slack = joinSlack * sizeOf(object);
    int torn = 0;
    forEachTrim(before.model, index, [&](TrimRef ref, const Trim& old) {
        Trim& trim = face.loops[ref.loop][ref.index];
        const TrimPath path(face, trim);
        if (old.collapsed()) {
            if (path.roughLength() > before.model.path(ref).roughLength() + slack) {
                trim.edge = document.edgeIds().take();
            }
            return;
        }
        for (const TrimRef use : before.model.edges()[before.model.findEdge(old.edge)].uses) {
            const Entry& partner = document.at(before.owners[use.face]);
            if (use == ref || partner.object.nurbs() == nullptr) {
                continue; // A fill follows.
            }
            const Face& other = use.face == index ? face : *partner.face;
            const Trim& otherTrim = other.loops[use.loop][use.index];
            if (otherTrim.edge != trim.edge) {
                continue;
            }
            const double gap = gapBetween(path, {other, otherTrim});
            if (gap > slack &&
                gap > gapBetween(before.model.path(ref), before.model.path(use)) + slack) {
                trim.edge = document.edgeIds().take();
                ++torn;
            }
        }
    });
    if (face.loops != document.at(id).face->loops) {
        object.definition = std::make_shared<const Face>(std::move(face));
        document.put(id, std::move(object));
    }
    return torn;
}

} // namespace

std::set<PointRef> withCoincidentPoints(const Document& document,
                                        const std::set<PointRef>& points) {
    const Faces faces = document.faces();
    std::set<PointRef> all = points;
    for (const auto& [id, indices] : byObject(points)) {
        const Object& object = document.at(id).object;
        const double reach = coincidence * sizeOf(object);
        std::vector<Box3> places;
        for (const int index : indices) {
            places.push_back(inflated(Box3(object.controlPoints()[index]), reach));
        }
        const BoxTree tree(places);
        for (const ObjectId other : touching(faces, id)) {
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
    const std::map<ObjectId, std::vector<int>> moved = byObject(points);
    for (const auto& [id, indices] : moved) {
        const Object& object = document.at(id).object;
        std::vector<Vec3> places(object.controlPoints().begin(), object.controlPoints().end());
        for (const int index : indices) {
            places[index] += offset;
        }
        document.put(id, object.withControlPoints(std::move(places)));
    }
    int torn = 0;
    for (const auto& [id, indices] : moved) {
        if (document.at(id).face) {
            torn += partTornJoins(document, before, id);
        }
    }
    return torn;
}

} // namespace selvage
