#include "ui/select_tool.h"

#include "ui/viewport.h"

#include <QMouseEvent>
#include <QRubberBand>

namespace selvage {
namespace {

constexpr int dragThreshold = 4;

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
    viewport.installEventFilter(this);
    connect(&viewport, &Viewport::aboutToDraw, this, [this] {
        if (!pendingPreview_.empty()) {
            controller_->preview(std::exchange(pendingPreview_, {}));
        }
    });
    // An undo or a deletion in mid-drag may take the grabbed point away.
    connect(&controller, &Controller::commandStarted, this, [this] {
        state_ = State::Idle;
        pendingPreview_.clear();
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
    } else if (event->type() == QEvent::KeyPress &&
               dynamic_cast<QKeyEvent&>(*event).key() == Qt::Key_Escape) {
        escape();
    } else if (event->type() == QEvent::Leave && state_ == State::Idle) {
        hover({});
    }
    return false;
}

Picker SelectTool::picker() const {
    return {controller_->scene(), viewport_->camera(), controller_->marks().objects};
}

Pick SelectTool::pickAt(const QPoint& position) const {
    return picker().pick(toVec(position), controller_->holes());
}

void SelectTool::press(const QMouseEvent& event) {
    state_ = State::Pressed;
    pressedAt_ = event.pos();
    grabbed_ = pickAt(pressedAt_).point;
}

void SelectTool::move(const QMouseEvent& event) {
    if (state_ == State::Idle && event.buttons() == Qt::NoButton) {
        hover(pickAt(event.pos()));
    }
    if (state_ == State::Pressed && (event.pos() - pressedAt_).manhattanLength() >= dragThreshold) {
        state_ = grabbed_ ? State::Dragging : State::Boxing;
        if (grabbed_ && !controller_->marks().points.contains(*grabbed_)) {
            select({.point = grabbed_}, extends(event));
        }
    }
    if (state_ == State::Boxing) {
        band_->setGeometry(QRect(pressedAt_, event.pos()).normalized());
        band_->show();
    } else if (state_ == State::Dragging) {
        pendingPreview_ = dragCommand(event);
        viewport_->redraw();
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
        controller_->run(dragCommand(event));
    }
}

std::string SelectTool::dragCommand(const QMouseEvent& event) const {
    const Document& document = controller_->editor().committed();
    const Camera& camera = viewport_->camera();
    const PointRef grabbed = grabbed_.value_or(PointRef());
    const Vec3 start = document.at(grabbed.object).controlPoints()[grabbed.index];
    Vec3 offset = camera.unproject(toVec(event.position()), start) -
                  camera.unproject(toVec(pressedAt_), start);
    if (event.modifiers().testFlag(Qt::ControlModifier)) {
        const Vec3 up = camera.axes().col(1);
        offset = Vec3::UnitZ() * offset.dot(up) / std::max(up.z(), 0.3);
    }
    // Digits finer than a hundredth of a pixel would only clutter the log.
    const int decimals = std::max(0, roundUp(-std::log10(camera.pixelSize() / 100)));
    std::string line = fmt::format("move-points {0:.{3}f},{1:.{3}f},{2:.{3}f}", offset.x(),
                                   offset.y(), offset.z(), decimals);
    for (const PointRef point : controller_->marks().points) {
        line += " " + controlPointWord(document, point);
    }
    return line;
}

void SelectTool::hover(const Pick& pick) {
    Marks marks = controller_->marks();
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
    controller_->setMarks(std::move(marks));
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
    Marks marks{.objects = old.objects, .points = picker().pointsWithin(pixels)};
    if (marks.points.empty()) {
        marks.objects = picker().objectsWithin(pixels);
    }
    if (extend) {
        marks.objects.insert(old.objects.begin(), old.objects.end());
        marks.points.insert(old.points.begin(), old.points.end());
    }
    controller_->setMarks(std::move(marks));
}

/// Gives up a gesture; failing that the selected points; failing that the whole selection.
void SelectTool::escape() {
    const State state = std::exchange(state_, State::Idle);
    band_->hide();
    pendingPreview_.clear();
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
