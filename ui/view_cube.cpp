#include "ui/view_cube.h"

#include "ui/qt_text.h"

#include <QPainter>

namespace selvage {
namespace {

constexpr double cubeRadius = 25;
/// Beyond this share of a face lie its edges and corners.
constexpr double cubeRim = 0.6;

/// Columns: the face's right, its up, and its normal.
Mat3 cubeFaceOf(const StandardView& view) {
    Camera camera;
    camera.setView(view.name);
    return camera.axes().array().round();
}

std::span<const StandardView> axisViews() {
    return std::span(standardViews).subspan(1, 6);
}

} // namespace

ViewCube::ViewCube(Controller& controller, Viewport& viewport) : Overlay(controller, viewport) {
    setObjectName("view-cube");
}

QPointF ViewCube::seen(const Vec3& onCube) const {
    const Camera& camera = viewport().camera();
    const Vec3 local = camera.axes().transpose() * onCube;
    return toPoint(camera.frame().corner(Box2::BottomRight) +
                   cubeRadius * Vec2(local.x() - 2.1, 2.1 - local.y()));
}

Vec3 ViewCube::sideAt(const QPointF& position) const {
    const Mat3 axes = viewport().camera().axes();
    const Vec2 offset = toVec(position - seen(Vec3::Zero())) / cubeRadius;
    const Vec3 through = axes * Vec3(offset.x(), -offset.y(), 0);
    for (const StandardView& view : axisViews()) {
        const Vec3 normal = cubeFaceOf(view).col(2);
        const double facing = normal.dot(axes.col(2));
        const Vec3 hit = through + (1 - normal.dot(through)) / facing * axes.col(2);
        if (facing > 0.01 && hit.lpNorm<Eigen::Infinity>() < 1 + 1e-9) {
            return (hit.array().abs() > cubeRim).select(hit.array().sign(), 0);
        }
    }
    return Vec3::Zero();
}

bool ViewCube::handle(const QMouseEvent& event) {
    const bool held = event.type() == QEvent::MouseMove && event.buttons() != Qt::NoButton;
    const Vec3 side = held ? Vec3::Zero() : sideAt(event.position());
    if (std::exchange(hovered_, side) != side) {
        update();
    }
    if (event.button() != Qt::LeftButton) {
        return pressed_;
    }
    if (event.type() == QEvent::MouseButtonRelease) {
        return std::exchange(pressed_, false);
    }
    pressed_ = !side.isZero();
    if (pressed_) {
        viewport().moveCamera([&](Camera& camera) { camera.lookFrom(side); });
    }
    return pressed_;
}

void ViewCube::paintFace(QPainter& painter, const StandardView& view) const {
    const Mat3 face = cubeFaceOf(view);
    const double facing = face.col(2).dot(viewport().camera().axes().col(2));
    if (facing < 0.02) {
        return;
    }
    const QPointF middle = seen(face.col(2));
    const QPointF right = (seen(face.col(2) + face.col(0)) - middle) / cubeRadius;
    const QPointF down = (seen(face.col(2) - face.col(1)) - middle) / cubeRadius;
    painter.setTransform({right.x(), right.y(), down.x(), down.y(), middle.x(), middle.y()});
    const QRectF square(-cubeRadius, -cubeRadius, 2 * cubeRadius, 2 * cubeRadius);
    painter.fillRect(square,
                     palette().button().color().lighter(static_cast<int>(85 + 35 * facing)));
    if (const Vec3 zone = face.transpose() * hovered_; zone.z() == 1) {
        const auto stretch = [](double side) {
            return side == 0 ? Vec2(-cubeRim, cubeRim) : Vec2(side * cubeRim, side);
        };
        const Vec2 xs = cubeRadius * stretch(zone.x());
        const Vec2 ys = cubeRadius * stretch(-zone.y());
        painter.fillRect(QRectF(QPointF(xs[0], ys[0]), QPointF(xs[1], ys[1])).normalized(),
                         palette().highlight());
    }
    painter.setPen(QPen(palette().placeholderText(), 0));
    painter.drawRect(square);
    painter.setPen(palette().text().color());
    painter.drawText(square, Qt::AlignCenter, capitalised(view.name));
}

void ViewCube::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Camera& camera : viewport().cameras()) {
        painter.setPen(
            (camera == viewport().camera() ? palette().text() : palette().placeholderText())
                .color());
        painter.drawText(QRectF(toPoint(camera.frame().min()), toPoint(camera.frame().max()))
                             .adjusted(0, 6, 0, 0),
                         Qt::AlignHCenter, capitalised(camera.viewName()));
    }
    QFont small = font();
    small.setPixelSize(12);
    painter.setFont(small);
    for (const StandardView& view : axisViews()) {
        paintFace(painter, view);
    }
}

} // namespace selvage
