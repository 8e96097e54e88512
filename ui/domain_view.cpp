#include "ui/domain_view.h"

#include "core/abc/construction_lines.h"

#include <QPainter>
#include <QPainterPath>

namespace selvage {

DomainView::DomainView(Controller& controller, QWidget* parent)
    : QWidget(parent), controller_(&controller) {
    setMinimumSize(220, 200);
    for (const auto change : {&Controller::documentChanged, &Controller::selectionChanged,
                              &Controller::previewChanged}) {
        connect(&controller, change, this, [this] { update(); });
    }
}

const Face* DomainView::shownFace() const {
    const std::set<ObjectId>& selected = controller_->marks().objects;
    return selected.size() == 1 ? controller_->document().at(*selected.begin()).face.get()
                                : nullptr;
}

QPointF DomainView::pixelOf(const Face& face, const Vec2& uv) const {
    const Box2 domain = face.surface->domain();
    Vec2 scale = (Vec2(width(), height()).array() - 24) / domain.sizes().array();
    // Only an ABC-surface's parameters are lengths, whose proportions mean something.
    if (dynamic_cast<const AbcSurface*>(face.surface.get()) != nullptr) {
        scale.setConstant(scale.minCoeff());
    }
    const Vec2 offset = (uv - domain.center()).cwiseProduct(scale);
    return {width() / 2.0 + offset.x(), height() / 2.0 - offset.y()};
}

void DomainView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), QColor(backgroundColour[0], backgroundColour[1], backgroundColour[2]));
    const Face* face = shownFace();
    if (face == nullptr) {
        painter.drawText(rect(), Qt::AlignCenter, "Select a surface.");
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    QPainterPath region;
    for (const Loop& loop : face->loops) {
        QPolygonF outline;
        for (const Trim& trim : loop) {
            for (const double t : TrimPath(*face, trim).samples(24)) {
                outline << pixelOf(*face, trim.curve->evaluate(t).value);
            }
        }
        region.addPolygon(outline);
        region.closeSubpath();
    }
    painter.fillPath(region, QColor(84, 96, 116));

    const Surface& surface = *face->surface;
    painter.setPen(QColor(255, 255, 255, 40));
    for (const Direction d : {U, V}) {
        for (const double knot : surface.breaks(d)) {
            Vec2 from = surface.domain().min();
            Vec2 to = surface.domain().max();
            from[d] = to[d] = knot;
            painter.drawLine(pixelOf(*face, from), pixelOf(*face, to));
        }
    }
    if (const auto* abc = dynamic_cast<const AbcSurface*>(&surface)) {
        painter.setPen(QColor(stripeColour[0], stripeColour[1], stripeColour[2]));
        for (const std::vector<Vec2>& stripe : stripeOutlines(*abc, *face)) {
            QPolygonF line;
            for (const Vec2& uv : stripe) {
                line << pixelOf(*face, uv);
            }
            painter.drawPolyline(line);
        }
    }
    painter.strokePath(region, QPen(Qt::white, 1.5));
}

} // namespace selvage
