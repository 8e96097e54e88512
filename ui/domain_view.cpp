#include "ui/domain_view.h"

#include "core/abc/construction_lines.h"
#include "ui/command_tool.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QMouseEvent>
#include <QPainter>
#include <QPainterPath>

namespace selvage {

DomainView::DomainView(Controller& controller, CommandTool& tool, QWidget* parent)
    : QWidget(parent), controller_(&controller), tool_(&tool) {
    setMinimumSize(240, 200);
    for (const auto change : {&Controller::documentChanged, &Controller::selectionChanged,
                              &Controller::previewChanged}) {
        connect(&controller, change, this, [this] { update(); });
    }
}

std::optional<ObjectId> DomainView::shownObject() const {
    const Marks& marks = controller_->marks();
    const std::set<ObjectId>& chosen = marks.objects.empty() ? marks.picked : marks.objects;
    const Document& document = controller_->document();
    if (chosen.size() != 1 || !document.contains(*chosen.begin())) {
        return std::nullopt;
    }
    const Entry& entry = document.at(*chosen.begin());
    const ObjectId id = entry.onSurfaces.empty() ? *chosen.begin() : entry.onSurfaces[0].surface;
    return document.at(id).source ? std::optional(id) : std::nullopt;
}

const Face& DomainView::shownFace() const {
    const Entry& entry = controller_->document().at(shownObject().value_or(0));
    return entry.face ? *entry.face : *entry.source;
}

QPointF DomainView::pixelOf(const Vec2& shares) const {
    const Surface& surface = *shownFace().surface;
    Vec2 size = Vec2(width(), std::min(height(), 3 * width() / 2)).array() - 32;
    // Only an ABC-surface's parameters are lengths, whose proportions mean something.
    if (dynamic_cast<const AbcSurface*>(&surface) != nullptr) {
        size = size.cwiseQuotient(surface.domain().sizes()).minCoeff() * surface.domain().sizes();
    }
    return {width() / 2.0 + (shares.x() - 0.5) * size.x(),
            height() / 2.0 - (shares.y() - 0.5) * size.y()};
}

Vec2 DomainView::sharesAt(const QPointF& pixel) const {
    return toVec(pixel - pixelOf({0, 0})).cwiseQuotient(toVec(pixelOf({1, 1}) - pixelOf({0, 0})));
}

QPolygonF DomainView::lineOf(const Curve2& curve, Interval range) const {
    const std::vector<double> breaks = breaksWithin(curve.breaks(), range);
    const Surface& surface = *controller_->document().at(shownObject().value_or(0)).source->surface;
    QPolygonF line;
    for (const double t : subdivided(breaks, std::max(3, 64 / count(breaks)))) {
        line << pixelOf(surface.sharesOf(curve.evaluate(t).value));
    }
    return line;
}

void DomainView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), toQt(backgroundColour));
    if (!shownObject()) {
        painter.drawText(rect(), Qt::AlignCenter, "Select a surface.");
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    paintRegion(painter);
    paintCurves(painter);
}

void DomainView::paintRegion(QPainter& painter) const {
    const Face& face = shownFace();
    const Surface& surface = *face.surface;
    QPainterPath region;
    for (const Loop& loop : face.loops) {
        QPolygonF outline;
        for (const Trim& trim : loop) {
            for (const double t : TrimPath(face, trim).samples(24)) {
                outline << pixelOf(surface.sharesOf(trim.curve->evaluate(t).value));
            }
        }
        region.addPolygon(outline);
        region.closeSubpath();
    }
    painter.fillPath(region, QColor(84, 96, 116));
    painter.drawText(pixelOf({1, 0}) + QPointF(4, 4), "u");
    painter.drawText(pixelOf({0, 1}) + QPointF(-4, -4), "v");
    painter.setPen(QColor(255, 255, 255, 40));
    for (const Direction d : {U, V}) {
        for (const double knot : surface.breaks(d)) {
            const Vec2 from = surface.range(d).fraction(knot) * Vec2::Unit(d);
            painter.drawLine(pixelOf(from), pixelOf(from + Vec2::Unit(otherThan(d))));
        }
    }
    if (const auto* abc = dynamic_cast<const AbcSurface*>(&surface)) {
        painter.setPen(toQt(stripeColour));
        for (const std::vector<Vec2>& stripe : stripeOutlines(*abc, face)) {
            QPolygonF line;
            for (const Vec2& uv : stripe) {
                line << pixelOf(surface.sharesOf(uv));
            }
            painter.drawPolyline(line);
        }
    }
    painter.strokePath(region, QPen(Qt::white, 1.5));
}

void DomainView::paintCurves(QPainter& painter) const {
    for (const auto& [id, entry] : controller_->document().entries()) {
        const bool selected = controller_->marks().objects.contains(id);
        bool onIt = false;
        painter.setPen(QPen(selected ? QColor(255, 170, 60) : QColor(70, 215, 255), 1.6));
        for (const auto& [surface, cut] : entry->onSurfaces) {
            if (surface == shownObject() && (selected || !entry->object.hidden)) {
                painter.drawPolyline(lineOf(*cut.curve, cut.range));
                onIt = true;
            }
        }
        painter.setBrush(QColor(255, 214, 140));
        for (const Vec2& shares : onIt ? domainHandles(*entry) : std::vector<Vec2>()) {
            painter.drawEllipse(pixelOf(shares), 4, 4);
        }
    }
}

void DomainView::mousePressEvent(QMouseEvent* event) {
    if (!shownObject() || event->button() != Qt::LeftButton) {
        return;
    }
    if (tool_->command() != nullptr) {
        if (tool_->wanted() != nullptr && tool_->wanted()->type == Parameter::Type::Uv) {
            const auto snapped = [](double share) {
                return share < 0.015 ? 0 : share > 0.985 ? 1 : share;
            };
            const Vec2 shares = sharesAt(event->position()).unaryExpr(snapped);
            tool_->enter(toQt(fmt::format("{:.4g},{:.4g}", shares.x(), shares.y())));
        }
        return;
    }
    for (const auto& [id, entry] : controller_->document().entries()) {
        const std::vector<Vec2> handles = domainHandles(*entry);
        for (int i = 0; i < count(handles) && !entry->onSurfaces.empty() &&
                        entry->onSurfaces[0].surface == shownObject();
             ++i) {
            if (QLineF(pixelOf(handles[i]), event->position()).length() < 8) {
                grabbed_ = {id, i};
                grabbedAt_ = event->position();
            }
        }
    }
}

std::string DomainView::dragCommand(const QPointF& pixel) const {
    const Vec2 by = sharesAt(pixel) - sharesAt(grabbedAt_);
    return fmt::format(
        "slide-points {:.4f},{:.4f} {}", by.x(), by.y(),
        controlPointWord(controller_->editor().committed(), grabbed_.value_or(PointRef())));
}

void DomainView::mouseMoveEvent(QMouseEvent* event) {
    if (grabbed_ && shownObject()) {
        controller_->preview(dragCommand(event->position()));
    }
}

void DomainView::mouseReleaseEvent(QMouseEvent* event) {
    if (grabbed_) {
        controller_->preview({});
        if (shownObject() && event->position() != grabbedAt_) {
            controller_->run(dragCommand(event->position()));
        }
    }
    grabbed_.reset();
}

} // namespace selvage
