#include "core/document/point_selection.h"

#include "core/document/excerpt.h"

namespace selvage {
namespace {

/// Calls `visit(inside, outside)` for each line of a net that leaves the points.
void forEachLinkOut(const Document& document, const std::set<PointRef>& points,
                    const std::function<void(PointRef, PointRef)>& visit) {
    for (const ObjectId id : objectsOf(points)) {
        const std::vector<bool> shown = document.at(id).shownPoints();
        for (const auto& [a, b] : document.at(id).links()) {
            if (const bool has = points.contains({id, a});
                has != points.contains({id, b}) && shown[has ? b : a]) {
                visit({id, has ? a : b}, {id, has ? b : a});
            }
        }
    }
}

} // namespace

std::set<PointRef> rowsThrough(const Document& document, const std::set<PointRef>& points,
                               Direction along) {
    std::set<PointRef> all = points;
    for (const auto& [id, index] : points) {
        const auto [rows, columns] = document.at(id).netSize();
        const bool acrossRows = along == U && rows > 1;
        for (int k = 0; index < rows * columns && k < (acrossRows ? rows : columns); ++k) {
            all.insert(
                {id, acrossRows ? k * columns + index % columns : index - index % columns + k});
        }
    }
    return all;
}

std::set<PointRef> grown(const Document& document, const std::set<PointRef>& points) {
    std::set<PointRef> all = points;
    forEachLinkOut(document, points, [&](PointRef, PointRef outside) { all.insert(outside); });
    return all;
}

std::set<PointRef> shrunk(const Document& document, const std::set<PointRef>& points) {
    std::set<PointRef> rest = points;
    forEachLinkOut(document, points, [&](PointRef inside, PointRef) { rest.erase(inside); });
    return rest;
}

std::set<ObjectId> shrunk(const Faces& faces, const std::set<ObjectId>& ids) {
    std::set<ObjectId> outside(faces.owners.begin(), faces.owners.end());
    std::erase_if(outside, [&](ObjectId id) { return ids.contains(id); });
    outside = facesAround(faces, outside);
    std::set<ObjectId> rest = ids;
    std::erase_if(rest, [&](ObjectId id) { return outside.contains(id); });
    return rest;
}

std::set<PointRef> shownPointsOf(const Document& document, const std::set<ObjectId>& ids) {
    std::set<PointRef> all;
    for (const ObjectId id : ids) {
        const std::vector<bool> shown = document.at(id).shownPoints();
        for (int i = 0; i < count(shown); ++i) {
            if (shown[i]) {
                all.insert({id, i});
            }
        }
    }
    return all;
}

} // namespace selvage
