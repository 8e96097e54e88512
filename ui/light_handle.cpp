#include "ui/light_handle.h"

#include <QMouseEvent>
#include <QPainter>

namespace selvage {
namespace {

constexpr double ballRadius = 46;
constexpr double tubeLength = 24;

QPointF onScreen(const Vec3& inView) {
    return {inView.x(), -inView.y()};
}

} // namespace

LightHandle::LightHandle(Controller& controller, Viewport& viewport)
    : Overlay(controller, viewport) {
    setObjectName("light-handle");
    hide();
    connect(&controller, &Controller::displayChanged, this,
            [this, &controller] { setVisible(usesLights(controller.display().mode)); });
}

QPointF LightHandle::centre() const {
    return rect().bottomRight() - QPointF(1.7 * ballRadius, 1.7 * ballRadius);
}

Mat3 LightHandle::toView() const {
    return controller().display().mode == DisplayMode::Zebra
               ? Mat3::Identity()
               : Mat3(viewport().camera().axes().transpose());
}

QPointF LightHandle::lightAt() const {
    return centre() +
           ballRadius * onScreen(toView() * controller().display().analysis.lights.frame().col(2));
}

QPointF LightHandle::tubeEndAt() const {
    return lightAt() +
           tubeLength * onScreen(toView() * controller().display().analysis.lights.frame().col(0));
}

void LightHandle::dragTo(const QPointF& position, Controller::Preview kind) {
    const Mat3 frame = toView() * controller().display().analysis.lights.frame();
    Vec3 toward = frame.col(2);
    Vec3 along = frame.col(0);
    if (grip_ == Grip::Light) {
        const Vec2 at = toVec(position - centre()) / ballRadius;
        toward = Vec3(at.x(), -at.y(), std::sqrt(std::max(0.0, 1 - at.squaredNorm()))).normalized();
        along = Eigen::Quaterniond::FromTwoVectors(frame.col(2), toward) * along;
    } else if (const Vec2 way = toVec(position - lightAt()); way.norm() > 2) {
        // The tube that is square to the light and is seen along `way`.
        const Vec3 seen(way.x(), -way.y(), 0);
        along = toward.cross(Vec3::UnitZ().cross(seen) + 1e-6 * seen).normalized();
        along *= along.dot(seen) < 0 ? -1 : 1;
    }
    controller().changeDisplay(
        [&](Display& display) {
            display.analysis.lights.toward = toView().transpose() * toward;
            display.analysis.lights.along = toView().transpose() * along;
        },
        kind);
}

bool LightHandle::handle(const QMouseEvent& event) {
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        grip_ = toVec(event.position() - tubeEndAt()).norm() < 8             ? Grip::Tube
                : toVec(event.position() - centre()).norm() < ballRadius + 8 ? Grip::Light
                                                                             : Grip::None;
    }
    if (grip_ == Grip::None) {
        return false;
    }
    const bool ends = event.type() == QEvent::MouseButtonRelease;
    dragTo(event.position(), ends ? Controller::Preview::Finished : Controller::Preview::Dragging);
    viewport().setGesture(!ends);
    grip_ = ends ? Grip::None : grip_;
    return true;
}

void LightHandle::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    QRadialGradient shine(centre(), ballRadius, centre() + 0.8 * (lightAt() - centre()));
    shine.setColorAt(0, QColor(150, 156, 168, 235));
    shine.setColorAt(1, QColor(26, 28, 34, 235));
    painter.setPen(QColor(146, 152, 162));
    painter.setBrush(shine);
    painter.drawEllipse(centre(), ballRadius, ballRadius);
    const QColor light(255, 226, 140);
    painter.setPen(QPen(light, 3, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(2 * lightAt() - tubeEndAt(), tubeEndAt());
    painter.setPen(QColor(20, 20, 24));
    painter.setBrush(light);
    painter.drawEllipse(lightAt(), 7, 7);
    painter.drawEllipse(tubeEndAt(), 4.5, 4.5);
}

} // namespace selvage
