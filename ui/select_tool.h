#pragma once

#include "ui/point_drag.h"

#include <QPoint>

class QKeyEvent;
class QRubberBand;

namespace selvage {

class Viewport;

/// The left mouse button in a viewport: hovering, picking, box selection, and dragging control
/// points; and the keys that nudge. A drag is a preview of one command, committed on release.
class SelectTool : public QObject {
    Q_OBJECT

public:
    SelectTool(Controller& controller, Viewport& viewport);

    /// Selects what lies at `position` unless it is selected already, as for a context menu.
    void ensureSelected(const QPoint& position);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum class State : int { Idle, Pressed, Boxing, Dragging };

    Pick pickAt(const QPoint& position) const;
    void press(const QMouseEvent& event);
    void move(const QMouseEvent& event);
    void release(const QMouseEvent& event);
    void hover(const Pick& pick);
    void select(const Pick& pick, bool extend);
    void selectBox(const QRect& box, bool extend);
    void escape();
    void previewDrag();
    /// Returns whether it has a use for the key.
    bool press(QKeyEvent& event);

    Controller* controller_;
    Viewport* viewport_;
    QRubberBand* band_;
    State state_ = State::Idle;
    QPoint pressedAt_;
    std::optional<PointRef> grabbed_;
    std::optional<PointDrag> drag_;
    FinePointer pointer_;
    bool upright_ = false;
};

} // namespace selvage
