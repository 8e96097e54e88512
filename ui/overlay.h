#pragma once

#include "ui/controller.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QMouseEvent>
#include <QWidget>

namespace selvage {

/// A sheet over the whole viewport to paint on, which sees the viewport's events before its tools.
class Overlay : public QWidget {
public:
    Overlay(Controller& controller, Viewport& viewport);

protected:
    Controller& controller() const { return *controller_; }
    Viewport& viewport() const { return *viewport_; }

    /// Returns whether it takes the event for itself. It gets none while it is hidden.
    virtual bool handle(const QMouseEvent& /*event*/) { return false; }

    bool eventFilter(QObject* watched, QEvent* event) override;

    /// Nothing for a point behind the eye.
    std::optional<QPointF> seenAt(const Vec3& point) const;
    /// A box of text that keeps clear of a point, and within the view.
    void paintNote(QPainter& painter, const QPointF& beside, const QString& text) const;

private:
    Controller* controller_;
    Viewport* viewport_;
};

} // namespace selvage
