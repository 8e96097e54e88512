#include "core/document/nets.h"

#include "core/document/constructing.h"
#include "core/shape/nearest_point.h"
#include "core/spline/descent.h"

namespace selvage {

Net netOf(const Entry& entry) {
    if (entry.face) {
        return Net(entry.face);
    }
    if (entry.curves.size() != 1) {
        entry.refuse("is neither a surface nor one curve");
    }
    return Net(entry.curves[0]);
}

bool isShapeable(const Entry& entry) {
    if ((!entry.face && entry.curves.size() != 1) || entry.object.locked) {
        return false;
    }
    const auto [rows, columns] = entry.netSize();
    return entry.object.construction() == nullptr &&
           rows * columns == count(netOf(entry).control().points);
}

bool makeShapeable(Document& document, ObjectId id) {
    netOf(document.at(id));
    const bool detaches = document.at(id).object.construction() != nullptr;
    if (detaches) {
        detach(document, id,
               document.at(id).object.type() == "part" ? Stage::Trimmed : Stage::Source);
        document.regenerate();
    }
    if (const Entry& entry = document.at(id); !isShapeable(entry)) {
        fail("'{}' {}", entry.object.name,
             entry.object.locked ? "is locked"
                                 : "has a net that is derived, and cannot be shaped directly");
    }
    return detaches;
}

Object withNetDisplaced(const Entry& entry, const Triples& displacement) {
    const auto displace = [&](std::vector<Vec3>& points) {
        for (int i = 0; i < count(points); ++i) {
            if (!displacement.row(i).isZero(0)) {
                points[i] += displacement.row(i);
            }
        }
    };
    Object object = entry.object;
    if (auto* fill = std::get_if<Fill>(&object.definition)) {
        fill->sculpt = fill->sculpt.value_or(entry.sculpt);
        fill->sculpt->offsets.resize(displacement.rows(), Vec3::Zero());
        displace(fill->sculpt->offsets);
        return object;
    }
    std::vector<Vec3> points(object.controlPoints().begin(), object.controlPoints().end());
    displace(points);
    return object.withControlPoints(std::move(points));
}

Vec2 sharesNear(const Entry& entry, const Vec3& point) {
    const Net net = netOf(entry);
    if (net.curve()) {
        return {net.curve()->domain().fraction(nearestOnCurve(*net.curve(), point)), 0};
    }
    return net.face()
        ->surface->sharesOf(NearestPointFinder({net.face()}).nearest(point).uv)
        .cwiseMax(0)
        .cwiseMin(1);
}

} // namespace selvage
