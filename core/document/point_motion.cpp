#include "core/document/point_motion.h"

#include "core/base/box_tree.h"
#include "core/document/nets.h"
#include "core/document/point_selection.h"
#include "core/shape/nearest_point.h"

namespace selvage {
namespace {

Vec3 normalNear(const Entry& entry, int index) {
    const FacePtr& face = entry.source ? entry.source : entry.face;
    if (entry.object.nurbs() != nullptr) {
        return face
            ->shapeAt(face->surface->atShares(netOf(entry).sharesOf(index).cwiseMax(0).cwiseMin(1)))
            .normal;
    }
    return face->shapeAt(NearestPointFinder({face}).nearest(entry.controlPoints()[index]).uv)
        .normal;
}

Vec3 polygonNormal(std::span<const Vec3> points, int index) {
    const int middle = std::clamp(index, 1, std::max(count(points) - 2, 1));
    const Vec3& at = points[std::min(middle, count(points) - 1)];
    const Vec3 in = (at - points[middle - 1]).normalized();
    const Vec3 out = (points[std::min(middle + 1, count(points) - 1)] - at).normalized();
    const Vec3 plane = in.cross(out).norm() > 1e-9 ? in.cross(out) : Vec3::UnitZ();
    const Vec3 tangent = index < middle ? in : index > middle ? out : Vec3(in + out);
    return tangent.cross(plane).norm() > 0 ? tangent.cross(plane).normalized() : Vec3::UnitX();
}

} // namespace

Vec3 wayAt(const Document& document, PointRef point, NetWay way, bool backward) {
    const Entry& entry = document.at(point.object);
    const std::span<const Vec3> points = entry.controlPoints();
    if (way == NetWay::Normal) {
        return entry.face ? normalNear(entry, point.index) : polygonNormal(points, point.index);
    }
    const auto [rows, columns] = entry.netSize();
    const bool acrossRows = way == NetWay::U && rows > 1;
    const int size = acrossRows ? rows : columns;
    if (size < 2 || point.index >= rows * columns) {
        fail("that point of '{}' lies on no control polygon", entry.object.name);
    }
    const int stride = acrossRows ? columns : 1;
    const int place = point.index / stride % size;
    const int from =
        point.index + stride * (std::clamp(place - (backward ? 1 : 0), 0, size - 2) - place);
    return (points[from + stride] - points[from]).normalized();
}

PointOffsets offsetsAround(const Document& document, const std::set<PointRef>& chosen,
                           const OffsetRule& rule, double falloff, bool alone) {
    const auto placeOf = [&](PointRef point) {
        return document.at(point.object).controlPoints()[point.index];
    };
    const std::vector sources(chosen.begin(), chosen.end());
    std::vector<Box3> boxes(sources.size());
    std::ranges::transform(sources, boxes.begin(),
                           [&](PointRef point) { return Box3(placeOf(point)); });
    const BoxTree tree(boxes);
    const auto nearestTo = [&](PointRef point) {
        const Vec3 place = placeOf(point);
        std::pair<double, int> best{infinity, 0};
        // Ties go to the first, so that points that coincide get the same offset.
        tree.minimise([&](const Box3& box) { return box.exteriorDistance(place); },
                      [&](int i) {
                          best = std::min(best, {boxes[i].exteriorDistance(place), i});
                          return std::nextafter(best.first, infinity);
                      });
        return best;
    };
    std::set<PointRef> moving = chosen;
    for (const PointRef point :
         falloff > 0 ? shownPointsOf(document, objectsOf(chosen)) : std::set<PointRef>()) {
        if (nearestTo(point).first < falloff) {
            moving.insert(point);
        }
    }
    PointOffsets offsets;
    for (const PointRef point : alone ? moving : withCoincidentPoints(document, moving)) {
        const auto [distance, nearest] = nearestTo(point);
        const double share =
            falloff > 0 ? square(1 - square(std::min(distance / falloff, 1.0))) : 1;
        offsets[point] = share * rule(sources[nearest], placeOf(point));
    }
    return offsets;
}

} // namespace selvage
