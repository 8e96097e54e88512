#include "ui/select_tool.h"

#include "ui/viewport.h"

#include <QMouseEvent>
#include <QRubberBand>

namespace selvage {
namespace {

template <class T>
void toggle(std::set<T>& set, const T& item) {
    if (set.erase(item) == 0) {
        set.insert(item);
    }
}

bool extends(const QMouseEvent& event) {
    return event.modifiers().testFlag(Qt::ShiftModifier);
}

} // namespace

SelectTool::SelectTool(Controller& controller, Viewport& viewport)
    : QObject(&viewport), controller_(&controller), viewport_(&viewport),
      band_(new QRubberBand(QRubberBand::Rectangle, &viewport)) {
    viewport.attach(this);
    // An undo or a deletion in mid-drag may take the grabbed point away.
    connect(&controller, &Controller::commandStarted, this, [this] {
        state_ = State::Idle;
        band_->hide();
    });
}

bool SelectTool::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (const auto* mouse = dynamic_cast<QMouseEvent*>(event)) {
        if (event->type() == QEvent::MouseMove) {
            move(*mouse);
        } else if (mouse->button() == Qt::LeftButton &&
                   event->type() == QEvent::MouseButtonRelease) {
            release(*mouse);
        } else if (mouse->button() == Qt::LeftButton) {
            press(*mouse);
        }
    } else if (event->type() == QEvent::KeyPress || event->type() == QEvent::ShortcutOverride) {
        return press(dynamic_cast<QKeyEvent&>(*event));
    } else if (event->type() == QEvent::Leave && state_ == State::Idle) {
        hover({});
    }
    return false;
}

bool SelectTool::press(QKeyEvent& event) {
    const int key = event.key();
    const bool locksAxis = state_ == State::Dragging && key >= Qt::Key_X && key <= Qt::Key_Z;
    if (event.type() == QEvent::ShortcutOverride) {
        event.setAccepted(locksAxis);
        return locksAxis;
    }
    if (locksAxis) {
        drag_->toggleAxis(key - Qt::Key_X);
        previewDrag();
    } else if (key == Qt::Key_Escape) {
        escape();
    } else if (const std::string line =
                   nudgeLine(*controller_, viewport_->camera(), key, event.modifiers());
               !line.empty() && state_ == State::Idle) {
        controller_->run(line);
    } else {
        return false;
    }
    return true;
}

Pick SelectTool::pickAt(const QPoint& position) const {
    return controller_->picker(viewport_->camera()).pick(toVec(position));
}

void SelectTool::press(const QMouseEvent& event) {
    state_ = State::Pressed;
    pressedAt_ = event.pos();
    pointer_.press(event);
    grabbed_ = pickAt(pressedAt_).point;
}

void SelectTool::move(const QMouseEvent& event) {
    if (state_ == State::Idle && event.buttons() == Qt::NoButton) {
        hover(pickAt(event.pos()));
    }
    pointer_.move(event);
    upright_ = event.modifiers().testFlag(Qt::ControlModifier);
    if (state_ == State::Pressed && pointer_.dragged()) {
        state_ = grabbed_ ? State::Dragging : State::Boxing;
        if (grabbed_ && !controller_->marks().points.contains(*grabbed_)) {
            select({.point = grabbed_}, extends(event));
        }
        if (grabbed_) {
            drag_.emplace(*controller_, *grabbed_);
        }
    }
    if (state_ == State::Boxing) {
        band_->setGeometry(QRect(pressedAt_, event.pos()).normalized());
        band_->show();
    } else if (state_ == State::Dragging) {
        previewDrag();
    }
}

void SelectTool::release(const QMouseEvent& event) {
    const State state = std::exchange(state_, State::Idle);
    band_->hide();
    if (state == State::Pressed) {
        select(pickAt(pressedAt_), extends(event));
    } else if (state == State::Boxing) {
        selectBox(QRect(pressedAt_, event.pos()).normalized(), extends(event));
    } else if (state == State::Dragging) {
        pointer_.move(event);
        controller_->run(drag_->line(viewport_->camera(), pointer_, upright_));
    }
}

void SelectTool::previewDrag() {
    controller_->previewSoon(drag_->line(viewport_->camera(), pointer_, upright_));
    Marks marks = controller_->marks();
    marks.snapped = drag_->snap() ? std::optional(drag_->snap()->point) : std::nullopt;
    marks.snapKind = drag_->snap() ? drag_->snap()->kind : "";
    controller_->setMarks(std::move(marks));
}

void SelectTool::hover(const Pick& pick) {
    Marks marks = controller_->marks();
    marks.snapped.reset();
    marks.hoveredPoint = pick.point;
    marks.hoveredObject = pick.object;
    marks.hoveredEdges = pick.hole != nullptr ? pick.hole->edges : std::set<EdgeId>();
    controller_->setMarks(std::move(marks));
}

void SelectTool::select(const Pick& pick, bool extend) {
    Marks marks = controller_->marks();
    marks.failure.reset();
    marks.edges = pick.hole != nullptr ? pick.hole->edges : std::set<EdgeId>();
    if (!extend) {
        marks.points.clear();
    }
    if (pick.hole != nullptr || (!extend && !pick.point)) {
        marks.objects.clear();
    }
    if (pick.point) {
        toggle(marks.points, *pick.point);
    }
    if (pick.object) {
        toggle(marks.objects, *pick.object);
    }
    controller_->choose(std::move(marks));
}

void SelectTool::ensureSelected(const QPoint& position) {
    const Pick pick = pickAt(position);
    if (pick.hole != nullptr ||
        (pick.object && !controller_->marks().objects.contains(*pick.object))) {
        select(pick, false);
    }
}

void SelectTool::selectBox(const QRect& box, bool extend) {
    const Box2 pixels(toVec(box.topLeft()), toVec(box.bottomRight()));
    const Marks& old = controller_->marks();
    const Picker picker = controller_->picker(viewport_->camera());
    Marks marks{.objects = old.objects, .points = picker.pointsWithin(pixels)};
    if (marks.points.empty()) {
        marks.objects = picker.objectsWithin(pixels);
    }
    if (extend) {
        marks.objects.insert(old.objects.begin(), old.objects.end());
        marks.points.insert(old.points.begin(), old.points.end());
    }
    controller_->choose(std::move(marks));
}

/// Gives up a gesture; failing that the selected points; failing that the whole selection.
void SelectTool::escape() {
    const State state = std::exchange(state_, State::Idle);
    band_->hide();
    if (state == State::Dragging) {
        controller_->preview({});
    }
    if (state != State::Idle) {
        return;
    }
    const Marks& marks = controller_->marks();
    controller_->setMarks(marks.points.empty() ? Marks() : Marks{.objects = marks.objects});
}

} // namespace selvage
