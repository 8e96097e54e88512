#include "ui/point_drag.h"

#include "render/guides.h"
#include "ui/preferences.h"

namespace selvage {
namespace {

double slid(const Camera& camera, const FinePointer& pointer, const Vec3& origin, const Vec3& way) {
    return withoutFineDigits(distanceAlong(camera, pointer.at(), origin, way) -
                                 distanceAlong(camera, pointer.start(), origin, way),
                             camera);
}

} // namespace

PointDrag::PointDrag(const Controller& controller, PointRef grabbed)
    : controller_(&controller), grabbed_(grabbed),
      start_(controller.editor().committed().at(grabbed.object).controlPoints()[grabbed.index]) {
    if (snapDrags.on()) {
        snapper_.emplace(controller.scene(), controller.marks().objects);
    }
}

std::string PointDrag::alongPolygon(const Camera& camera, const FinePointer& pointer) const {
    const Vec3 pulled =
        camera.unproject(pointer.at(), start_) - camera.unproject(pointer.start(), start_);
    std::string best;
    double closest = -infinity;
    for (const NetWay way : {NetWay::U, NetWay::V}) {
        for (const bool backward : {false, true}) {
            const Vec3 along = wayAt(controller_->editor().committed(), grabbed_, way, backward);
            const Vec3 seen = along - along.dot(camera.axes().col(2)) * camera.axes().col(2);
            if (const double agreement = (backward ? -1 : 1) * seen.normalized().dot(pulled);
                agreement > closest) {
                closest = agreement;
                best = pushLine(*controller_, slid(camera, pointer, start_, along), way);
            }
        }
    }
    return best;
}

std::string PointDrag::line(const Camera& camera, const FinePointer& pointer, bool upright) {
    const Document& document = controller_->editor().committed();
    const std::optional<int> axis = upright ? 2 : axis_;
    const auto way = static_cast<PointWay>(pointWayPreference.index(pointWayNames.size()));
    const auto [rows, columns] = document.at(grabbed_.object).netSize();
    snap_.reset();
    if (!axis && way == PointWay::Normal) {
        return pushLine(*controller_,
                        slid(camera, pointer, start_, wayAt(document, grabbed_, NetWay::Normal)),
                        NetWay::Normal);
    }
    if (!axis && way == PointWay::Polygon && columns > 1 && grabbed_.index < rows * columns) {
        return alongPolygon(camera, pointer);
    }
    Vec3 offset =
        axis ? Vec3(slid(camera, pointer, start_, Vec3::Unit(*axis)) * Vec3::Unit(*axis))
             : (camera.unproject(pointer.at(), start_) - camera.unproject(pointer.start(), start_))
                   .unaryExpr([&](double length) { return withoutFineDigits(length, camera); });
    snap_ = snapper_ ? snapper_->at(camera, pointer.at(), {&start_, 1}) : std::nullopt;
    for (int i = 0; i < 3 && snapper_; ++i) {
        if (axis.value_or(i) == i && (snap_ || offset[i] != 0)) {
            offset[i] = (snap_ ? snap_->point[i] : roundedForView(start_[i] + offset[i], camera)) -
                        start_[i];
        }
    }
    return moveLine(*controller_, offset);
}

} // namespace selvage
