#include "ui/gizmo.h"

#include "core/base/polygon.h"
#include "render/guides.h"
#include "ui/preferences.h"
#include "ui/units.h"

#include <QLineEdit>
#include <QPainter>

namespace selvage {
namespace {

using GripKind = Gizmo::Grip::Kind;

// In pixels.
constexpr double armLength = 84;
constexpr double arcRadius = 58;
constexpr double gripReach = 6;

std::vector<Gizmo::Grip> allGrips() {
    std::vector<Gizmo::Grip> grips{{GripKind::Move, {}}, {GripKind::Scale, {}}};
    for (const GripKind kind : {GripKind::Scale, GripKind::Move, GripKind::Rotate}) {
        for (const int axis : {0, 1, 2}) {
            grips.push_back({kind, axis});
        }
    }
    return grips;
}

/// What follows other objects cannot be moved by itself.
bool movesByItself(const Entry& entry) {
    return !entry.object.locked && !entry.annotation && entry.onSurfaces.empty() &&
           !entry.object.isFill();
}

} // namespace

Gizmo::Gizmo(Controller& controller, Viewport& viewport)
    : Overlay(controller, viewport), field_(new QLineEdit(&viewport)) {
    setObjectName("gizmo-overlay");
    field_->setObjectName("gizmo-value");
    field_->setFixedWidth(110);
    field_->hide();
    for (const auto change : {&Controller::documentChanged, &Controller::selectionChanged}) {
        connect(&controller, change, this, &Gizmo::findCentre);
    }
    connect(&preferenceWatch(), &PreferenceWatch::changed, this, &Gizmo::findCentre);
    connect(&controller, &Controller::commandStarted, this, [this] {
        held_.reset();
        carried_.setZero();
    });
    connect(field_, &QLineEdit::returnPressed, this, [this] {
        const double unit =
            asked_ && asked_->kind == GripKind::Move ? displayUnit().millimetres : 1;
        const std::optional<double> value = tryQuantity(field_->text().toStdString(), unit);
        if (value && asked_ && centre_) {
            this->controller().runLater(lineFor(*asked_, *value));
        }
        (value || field_->text().isEmpty()) ? this->viewport().setFocus() : field_->selectAll();
    });
    field_->installEventFilter(this);
}

void Gizmo::findCentre() {
    const Marks& marks = controller().marks();
    const Document& document = controller().document();
    Box3 box;
    for (const PointRef point : marks.points) {
        box.extend(document.at(point.object).controlPoints()[point.index]);
    }
    if (box.isEmpty() && std::ranges::any_of(marks.objects, [&](ObjectId id) {
            return movesByItself(document.at(id));
        })) {
        box = boundsOf(controller().scene().outline(marks.objects));
    }
    centre_ = box.isEmpty() || !showGizmo.on() ? std::nullopt : std::optional<Vec3>(box.center());
    update();
}

QPolygonF Gizmo::shapeOf(const Grip& grip) const {
    const Camera& camera = viewport().camera();
    const std::size_t points = controller().marks().points.size();
    if (!centre_ || !seenAt(*centre_ + carried_) || (points == 1 && grip.kind != GripKind::Move)) {
        return {};
    }
    const Vec3 centre = *centre_ + carried_;
    const auto at = [&](const Vec3& pixels) {
        return seenAt(centre + camera.pixelSizeAt(centre) * pixels).value_or(QPointF());
    };
    if (!grip.axis) {
        const QPointF aside =
            grip.kind == GripKind::Scale ? QPointF(0.8, 0.8) * armLength : QPointF();
        return points > 0 && grip.kind == GripKind::Move ? QPolygonF()
                                                         : QPolygonF({at(Vec3::Zero()) + aside});
    }
    const Vec3 way = Vec3::Unit(*grip.axis);
    const double facing = std::abs(way.dot(camera.ray(toVec(at(Vec3::Zero()))).direction));
    if (grip.kind == GripKind::Rotate ? facing < 0.2 : facing > 0.96) {
        return {};
    }
    if (grip.kind != GripKind::Rotate) {
        return grip.kind == GripKind::Move ? QPolygonF({at(20 * way), at(armLength * way)})
                                           : QPolygonF({at(-armLength * way)});
    }
    // The arcs span the octant that faces the eye, where they keep apart.
    const auto spoke = [&](int turn) -> Vec3 {
        const int axis = (*grip.axis + turn) % 3;
        return (camera.axes()(axis, 2) < -1e-9 ? -arcRadius : arcRadius) * Vec3::Unit(axis);
    };
    QPolygonF arc;
    for (const double angle : subdivided({0.2, pi / 2 - 0.2}, 12)) {
        arc << at(std::cos(angle) * spoke(1) + std::sin(angle) * spoke(2));
    }
    return arc;
}

std::optional<Gizmo::Grip> Gizmo::gripAt(const QPointF& position) const {
    const Vec2 pixel = toVec(position);
    if (!centre_ || controller().picker(viewport().camera()).pointAt(pixel)) {
        return std::nullopt;
    }
    for (const Grip& grip : allGrips()) {
        const QPolygonF shape = shapeOf(grip);
        for (int i = 0; i < shape.size(); ++i) {
            if ((i == 0 ? (pixel - toVec(shape[0])).norm() - 2
                        : distanceToSegment(pixel, toVec(shape[i - 1]), toVec(shape[i]))) <
                gripReach) {
                return grip;
            }
        }
    }
    return std::nullopt;
}

double Gizmo::draggedValue(bool stepped) const {
    const Camera& camera = viewport().camera();
    const auto roundedTo = [](double value, double step) {
        return std::round(value / step) / (1 / step) + 0.0;
    };
    const Vec3 way =
        held_->axis ? Vec3::Unit(*held_->axis) : Vec3(camera.axes() * Vec3(1, -1, 0).normalized());
    const double from = distanceAlong(camera, pointer_.start(), *centre_, way);
    const double to = distanceAlong(camera, pointer_.at(), *centre_, way);
    if (held_->kind == GripKind::Move) {
        return stepped ? roundedTo(to - from, gridSpacing(camera))
                       : withoutFineDigits(to - from, camera);
    }
    if (held_->kind == GripKind::Scale) {
        const double step = stepped ? 0.1 : 0.001;
        return std::max(roundedTo(to / from, step), step);
    }
    const auto spoke = [&](const Vec2& pixel) -> Vec3 {
        const Ray ray = camera.ray(pixel);
        return ray.at(way.dot(*centre_ - ray.origin) / way.dot(ray.direction)) - *centre_;
    };
    const Vec3 first = spoke(pointer_.start());
    const Vec3 now = spoke(pointer_.at());
    return roundedTo(degrees(std::atan2(way.dot(first.cross(now)), first.dot(now))),
                     stepped ? 15 : 0.01);
}

std::string Gizmo::lineFor(const Grip& grip, double value) const {
    return grip.kind == GripKind::Scale    ? scaleLine(controller(), *centre_, grip.axis, value)
           : grip.kind == GripKind::Rotate ? rotateLine(controller(), *centre_, *grip.axis, value)
                                           : moveLine(controller(), value * Vec3::Unit(*grip.axis));
}

void Gizmo::drag(const QMouseEvent& event) {
    const Camera& camera = viewport().camera();
    const double value = draggedValue(event.modifiers().testFlag(Qt::ControlModifier));
    if (held_->kind == GripKind::Move) {
        carried_ =
            held_->axis
                ? Vec3(value * Vec3::Unit(*held_->axis))
                : (camera.unproject(pointer_.at(), *centre_) -
                   camera.unproject(pointer_.start(), *centre_))
                      .unaryExpr([&](double length) { return withoutFineDigits(length, camera); });
        line_ = moveLine(controller(), carried_);
        readout_ = toQt(
            displayUnit().converted({"", held_->axis ? value : carried_.norm(), "mm"}).amount());
    } else {
        line_ = lineFor(*held_, value);
        readout_ = QString(held_->kind == GripKind::Rotate ? "%1\u00B0" : "\u00D7 %1").arg(value);
    }
    controller().previewSoon(line_);
}

void Gizmo::askForValue(const Grip& grip, const QPoint& position) {
    asked_ = grip;
    field_->clear();
    field_->setPlaceholderText(grip.kind == GripKind::Move     ? withUnit("Distance")
                               : grip.kind == GripKind::Rotate ? "Degrees"
                                                               : "Factor");
    field_->move(std::min(position.x() + 12, width() - field_->width()),
                 position.y() - field_->height() / 2);
    field_->show();
    field_->setFocus();
}

bool Gizmo::eventFilter(QObject* watched, QEvent* event) {
    const bool escapes = event->type() == QEvent::KeyPress &&
                         dynamic_cast<QKeyEvent&>(*event).key() == Qt::Key_Escape;
    if (watched == field_) {
        if (escapes || event->type() == QEvent::FocusOut) {
            viewport().setFocus();
            field_->hide();
        }
        return escapes;
    }
    if (escapes && std::exchange(held_, {})) {
        carried_.setZero();
        controller().preview({});
        return true;
    }
    return Overlay::eventFilter(watched, event);
}

bool Gizmo::handle(const QMouseEvent& event) {
    if (!held_) {
        const bool presses =
            event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton;
        const std::optional<Grip> grip =
            presses || event.buttons() == Qt::NoButton ? gripAt(event.position()) : std::nullopt;
        if (std::exchange(hovered_, grip) != grip) {
            update();
        }
        held_ = presses ? grip : std::nullopt;
        pointer_.press(event);
        return held_.has_value();
    }
    pointer_.move(event);
    if (pointer_.dragged()) {
        drag(event);
    }
    if (event.type() == QEvent::MouseButtonRelease) {
        const Grip grip = *std::exchange(held_, {});
        if (pointer_.dragged()) {
            controller().run(line_);
        } else if (grip.axis || grip.kind == GripKind::Scale) {
            askForValue(grip, event.pos());
        }
    }
    return true;
}

void Gizmo::paintGrip(QPainter& painter, const Grip& grip) const {
    const QPolygonF shape = shapeOf(grip);
    if (shape.empty()) {
        return;
    }
    const QColor plain = grip.axis ? toQt(axisColours[*grip.axis]) : QColor(214, 218, 226);
    const QColor colour = hovered_ == grip ? QColor(255, 226, 90) : plain;
    const QPen outline(QColor(20, 22, 26), 1);
    for (const QPen& pen : {QPen(outline.color(), 4.5), QPen(colour, 2.5)}) {
        painter.setPen(pen);
        painter.drawPolyline(shape);
    }
    painter.setPen(outline);
    painter.setBrush(colour);
    if (grip.kind == GripKind::Scale) {
        painter.drawRect(QRectF(shape[0] - QPointF(5, 5), QSizeF(10, 10)));
    } else if (!grip.axis) {
        painter.drawEllipse(shape[0], 5.5, 5.5);
    } else if (grip.kind == GripKind::Move) {
        const Vec2 way = toVec(shape[1] - shape[0]).normalized();
        const QPointF base = shape[1] - toPoint(10 * way);
        painter.drawPolygon(
            QPolygonF({shape[1] + toPoint(6 * way), base + toPoint(6 * turnedLeft(way)),
                       base - toPoint(6 * turnedLeft(way))}));
    }
}

void Gizmo::paintEvent(QPaintEvent* /*event*/) {
    if (controller().dragging() && !held_) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Grip& grip : allGrips()) {
        if (held_.value_or(grip) == grip) {
            paintGrip(painter, grip);
        }
    }
    if (held_ && pointer_.dragged()) {
        paintNote(painter, toPoint(pointer_.at()), readout_);
    }
}

} // namespace selvage
