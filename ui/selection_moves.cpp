#include "ui/selection_moves.h"

#include "render/guides.h"
#include "ui/preferences.h"
#include "ui/viewport.h"

#include <QMouseEvent>

namespace selvage {
namespace {

std::string selectedPointWords(const Controller& controller) {
    std::string words;
    for (const PointRef point : controller.marks().points) {
        words += " " + controlPointWord(controller.editor().committed(), point);
    }
    return falloffPreference.on() ? fmt::format("{} falloff={}", words, falloffPreference.number())
                                  : words;
}

std::string onSelection(const Controller& controller, std::string_view command,
                        const std::string& arguments) {
    return controller.marks().points.empty()
               ? fmt::format("{} {}{}", command, arguments, controller.selectedNames())
               : fmt::format("{}-points {}{}", command, arguments, selectedPointWords(controller));
}

Vec3 nearestAxis(const Vec3& way) {
    Eigen::Index axis = 0;
    way.cwiseAbs().maxCoeff(&axis);
    return std::copysign(1.0, way[axis]) * Vec3::Unit(axis);
}

} // namespace

std::string moveLine(const Controller& controller, const Vec3& offset) {
    return onSelection(controller, "move",
                       (controller.marks().points.empty() ? "0,0,0 " : "") +
                           pointWord(offset + Vec3::Zero()));
}

std::string rotateLine(const Controller& controller, const Vec3& centre, int axis, double angle) {
    return onSelection(controller, "rotate",
                       fmt::format("{} {} normal={}", pointWord(centre), angle, "xyz"[axis]));
}

std::string scaleLine(const Controller& controller, const Vec3& centre, std::optional<int> axis,
                      double factor) {
    return onSelection(controller, "scale",
                       fmt::format("{} {}{}", pointWord(centre), factor,
                                   axis ? fmt::format(" along={}", "xyz"[*axis]) : ""));
}

std::string pushLine(const Controller& controller, double distance, NetWay way) {
    return onSelection(controller, "push",
                       fmt::format("{} along={}", distance, netWayNames[static_cast<int>(way)]));
}

std::string nudgeLine(const Controller& controller, const Camera& camera, int key,
                      Qt::KeyboardModifiers modifiers) {
    const double step = gridSpacing(camera) / (modifiers.testFlag(Qt::ShiftModifier)     ? 100
                                               : modifiers.testFlag(Qt::ControlModifier) ? 1
                                                                                         : 10);
    if ((key == Qt::Key_PageUp || key == Qt::Key_PageDown) && !controller.marks().points.empty()) {
        return pushLine(controller, key == Qt::Key_PageUp ? step : -step, NetWay::Normal);
    }
    if (key < Qt::Key_Left || key > Qt::Key_Down || controller.marks().objects.empty()) {
        return {};
    }
    const Vec3 way =
        nearestAxis(camera.axes().col(key == Qt::Key_Left || key == Qt::Key_Right ? 0 : 1));
    return moveLine(controller, (key == Qt::Key_Right || key == Qt::Key_Up ? step : -step) * way);
}

double distanceAlong(const Camera& camera, const Vec2& pixel, const Vec3& origin, const Vec3& way) {
    const Ray ray = camera.ray(pixel);
    const Vec3 across = way - way.dot(ray.direction) * ray.direction;
    // A line that points at the eye is slid along by moving up and down.
    return across.norm() < 0.1
               ? (camera.unproject(pixel, origin) - origin).dot(camera.axes().col(1))
               : across.dot(ray.origin - origin) / across.squaredNorm();
}

double withoutFineDigits(double length, const Camera& camera) {
    const double scale = std::pow(10, std::max(0, roundUp(-std::log10(camera.pixelSize() / 100))));
    return std::round(length * scale) / scale + 0.0;
}

void FinePointer::press(const QMouseEvent& event) {
    start_ = mouse_ = at_ = toVec(event.position());
    dragged_ = false;
}

void FinePointer::move(const QMouseEvent& event) {
    const Vec2 now = toVec(event.position());
    at_ += (event.modifiers().testFlag(Qt::ShiftModifier) ? 0.1 : 1) *
           (now - std::exchange(mouse_, now));
    dragged_ = dragged_ || (now - start_).lpNorm<1>() >= 4;
}

} // namespace selvage
