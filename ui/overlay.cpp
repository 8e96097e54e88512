#include "ui/overlay.h"

#include <QPainter>

namespace selvage {

Overlay::Overlay(Controller& controller, Viewport& viewport)
    : QWidget(&viewport), controller_(&controller), viewport_(&viewport) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    setGeometry(viewport.rect());
    viewport.attach(this);
    connect(&viewport, &Viewport::paneEntered, this, [this] { update(); });
}

bool Overlay::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        setGeometry(viewport_->rect());
    }
    const auto* mouse = dynamic_cast<QMouseEvent*>(event);
    return mouse != nullptr && isVisible() && handle(*mouse);
}

std::optional<QPointF> Overlay::seenAt(const Vec3& point) const {
    const std::optional<Vec2> pixel = viewport_->camera().project(point);
    return pixel ? std::optional(toPoint(*pixel)) : std::nullopt;
}

void Overlay::paintNote(QPainter& painter, const QPointF& beside, const QString& text) const {
    constexpr double gap = 24;
    QRectF box = painter.boundingRect(QRectF(), 0, text);
    box.moveTopLeft(beside + QPointF(gap, gap));
    box.translate(box.right() > width() - 8 ? -box.width() - 2 * gap : 0,
                  box.bottom() > height() - 8 ? -box.height() - 2 * gap : 0);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().base());
    painter.drawRoundedRect(box.adjusted(-7, -4, 7, 4), 5, 5);
    painter.setPen(palette().text().color());
    painter.drawText(box, text);
}

} // namespace selvage
