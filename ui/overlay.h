#pragma once

#include "ui/controller.h"
#include "ui/viewport.h"

#include <QMouseEvent>
#include <QWidget>

namespace selvage {

/// A sheet over the whole viewport to paint on, which sees the viewport's events before its tools.
class Overlay : public QWidget {
public:
    Overlay(Controller& controller, Viewport& viewport)
        : QWidget(&viewport), controller_(&controller), viewport_(&viewport) {
        setAttribute(Qt::WA_TransparentForMouseEvents);
        setGeometry(viewport.rect());
        viewport.installEventFilter(this);
    }

protected:
    Controller& controller() const { return *controller_; }
    Viewport& viewport() const { return *viewport_; }

    /// Returns whether it takes the event for itself. It gets none while it is hidden.
    virtual bool handle(const QMouseEvent& /*event*/) { return false; }

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Resize) {
            setGeometry(viewport_->rect());
        }
        const auto* mouse = dynamic_cast<QMouseEvent*>(event);
        return mouse != nullptr && isVisible() && handle(*mouse);
    }

    /// Nothing for a point behind the eye.
    std::optional<QPointF> seenAt(const Vec3& point) const {
        const std::optional<Vec2> pixel = viewport_->camera().project(point);
        return pixel ? std::optional(QPointF(pixel->x(), pixel->y())) : std::nullopt;
    }

private:
    Controller* controller_;
    Viewport* viewport_;
};

} // namespace selvage
