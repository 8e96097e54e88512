#include "ui/navigation.h"

#include "ui/preferences.h"
#include "ui/viewport.h"

#include <QMouseEvent>

namespace selvage {
namespace {

enum class Preset : int { Rhino, Blender, Maya, Touchpad };

Preset preferredPreset() {
    return static_cast<Preset>(navigationPreference.index(navigationNames.size()));
}

Navigator::Move moveByModifier(Qt::KeyboardModifiers keys) {
    using enum Navigator::Move;
    return keys.testFlag(Qt::ShiftModifier)     ? Pan
           : keys.testFlag(Qt::ControlModifier) ? Zoom
                                                : Orbit;
}

Navigator::Move moveFor(Qt::MouseButton button, Qt::KeyboardModifiers keys) {
    using enum Navigator::Move;
    const bool alt = keys.testFlag(Qt::AltModifier);
    switch (preferredPreset()) {
    case Preset::Rhino:
        return button == Qt::RightButton    ? moveByModifier(keys)
               : button == Qt::MiddleButton ? Pan
                                            : None;
    case Preset::Blender:
        return button == Qt::MiddleButton ? moveByModifier(keys) : None;
    case Preset::Maya:
        return !alt                         ? None
               : button == Qt::LeftButton   ? Orbit
               : button == Qt::MiddleButton ? Pan
                                            : Zoom;
    case Preset::Touchpad:
        return alt && button == Qt::LeftButton ? moveByModifier(keys) : None;
    }
    return None;
}

} // namespace

QString navigationHint() {
    constexpr std::array hints{
        "The right button orbits, the middle one pans, the wheel zooms.",
        "The middle button orbits, with Shift it pans; the wheel zooms.",
        "With Alt, the left button orbits, the middle one pans, the right one zooms.",
        "Two fingers orbit; with Shift they pan, with Ctrl they zoom."};
    return hints[static_cast<int>(preferredPreset())];
}

Navigator::Navigator(Viewport& viewport) : QObject(&viewport), viewport_(&viewport) {}

bool Navigator::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (const auto* mouse = dynamic_cast<QMouseEvent*>(event)) {
        return handle(*mouse);
    }
    if (const auto* wheel = dynamic_cast<QWheelEvent*>(event)) {
        handle(*wheel);
        return true;
    }
    const auto* pinch = dynamic_cast<QNativeGestureEvent*>(event);
    if (pinch != nullptr && pinch->gestureType() == Qt::ZoomNativeGesture) {
        const Vec3 anchor = viewport_->pointUnder(toVec(pinch->position()));
        viewport_->moveCamera(
            [&](Camera& camera) { camera.zoom(std::exp(pinch->value()), anchor); });
    }
    return false;
}

bool Navigator::handle(const QMouseEvent& event) {
    const QPointF at = event.position();
    const Vec2 step = toVec(at - std::exchange(lastAt_, at));
    if (event.type() == QEvent::MouseMove) {
        if (event.buttons() == Qt::NoButton) {
            move_ = Move::None;
            viewport_->enterPaneAt(toVec(at));
        }
        strayed_ = strayed_ || (at - pressedAt_).manhattanLength() >= 3;
        apply(move_, step);
        return move_ != Move::None;
    }
    viewport_->setGesture(event.buttons() != Qt::NoButton);
    if (event.type() == QEvent::MouseButtonRelease) {
        const bool own =
            event.button() == button_ && std::exchange(move_, Move::None) != Move::None;
        if (event.button() == Qt::RightButton && !strayed_) {
            emit viewport_->contextMenuWanted(event.pos());
        }
        return own;
    }
    if (event.buttons() == event.button()) {
        viewport_->enterPaneAt(toVec(at));
    }
    pressedAt_ = at;
    strayed_ = false;
    button_ = event.button();
    move_ = moveFor(button_, event.modifiers());
    if (move_ != Move::None) {
        pivot_ = viewport_->pointUnder(toVec(at), move_ == Move::Orbit);
    }
    return move_ != Move::None;
}

void Navigator::handle(const QWheelEvent& event) {
    const Move move =
        preferredPreset() == Preset::Touchpad ? moveByModifier(event.modifiers()) : Move::Zoom;
    if (event.phase() != Qt::ScrollUpdate && event.phase() != Qt::ScrollMomentum) {
        pivot_ = viewport_->pointUnder(toVec(event.position()), move == Move::Orbit);
    }
    const Vec2 turned = toVec(event.angleDelta()) / 4;
    apply(move, move == Move::Zoom ? Vec2(0, -turned.y()) : turned);
}

void Navigator::apply(Move move, const Vec2& step) {
    if (move == Move::None) {
        return;
    }
    // The plan and the elevations beside a perspective stay what they are.
    const bool fixed = fourViews.on() && viewport_->camera().viewName() != "parallel" &&
                       viewport_->camera().orthographic();
    viewport_->moveCamera([&](Camera& camera) {
        if (move == Move::Zoom) {
            camera.zoom(std::pow(1.2, (step.x() - step.y()) / 30), pivot_);
        } else if (move == Move::Pan || fixed) {
            camera.pan(step * camera.pixelSizeAt(pivot_) / camera.pixelSize());
        } else {
            camera.orbit(step, pivot_);
        }
    });
}

} // namespace selvage
