#include "ui/comb_plot.h"

#include "ui/qt_text.h"
#include "ui/units.h"

#include <QPainter>

namespace selvage {

const Entry* CombPlot::shownEntry() const {
    const Entry* shown = nullptr;
    for (const ObjectId id : controller().scene().annotated()) {
        const Entry& entry = controller().scene().document().at(id);
        if (!entry.annotation->combs.empty()) {
            shown = &entry;
            if (controller().marks().objects.contains(id)) {
                break;
            }
        }
    }
    return shown;
}

void CombPlot::paintEvent(QPaintEvent* /*event*/) {
    const Entry* entry = shownEntry();
    if (entry == nullptr) {
        return;
    }
    const std::vector<Comb>& combs = entry->annotation->combs;
    Box2 range(Vec2::Zero(), Vec2(0, flatCurvature));
    for (const Comb& comb : combs) {
        for (const Comb::Tooth& tooth : comb.teeth) {
            range.extend(Vec2(tooth.length, tooth.curvature));
        }
    }
    const QRectF panel(12, height() - 162, std::min(420, width() / 2), 150);
    const QRectF plot = panel.adjusted(66, 28, -14, -24);
    const auto at = [&](const Comb::Tooth& tooth) {
        const Vec2 shares =
            (Vec2(tooth.length, tooth.curvature) - range.min()).cwiseQuotient(range.sizes());
        return plot.bottomLeft() + QPointF(shares.x() * plot.width(), -shares.y() * plot.height());
    };
    const LengthUnit& unit = displayUnit();
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(24, 26, 30, 220));
    painter.drawRoundedRect(panel, 5, 5);
    painter.setPen(QColor(226, 230, 238));
    painter.drawText(panel.adjusted(10, 5, 0, 0),
                     toQt(fmt::format("{}: curvature in {}", entry->object.name,
                                      displayUnit().insteadOf("1/mm").name)));
    painter.drawText(panel.adjusted(0, 0, -14, -4), Qt::AlignRight | Qt::AlignBottom,
                     toQt(fmt::format("{:.4g} {}", range.max().x() / unit.millimetres, unit.name)));
    for (const double value : {range.min().y(), range.max().y()}) {
        painter.drawText(QRectF(panel.left(), at({.curvature = value}).y() - 10, 60, 20),
                         Qt::AlignRight | Qt::AlignVCenter,
                         QString::number(value * unit.millimetres, 'g', 3));
    }
    painter.setPen(QColor(120, 126, 136));
    painter.drawLine(at({}), at({.length = range.max().x()}));
    painter.drawLine(plot.topLeft(), plot.bottomLeft());
    for (const Comb& comb : combs) {
        QPolygonF line;
        std::ranges::transform(comb.teeth, std::back_inserter(line), at);
        painter.setPen(QPen(QColor(240, 228, 66), 1.5));
        painter.drawPolyline(line);
        for (const auto& [marked, colour] : {std::pair(&comb.inflections, QColor(255, 90, 230)),
                                             std::pair(&comb.extrema, QColor(255, 130, 30))}) {
            painter.setPen(QPen(colour, 7, Qt::SolidLine, Qt::RoundCap));
            for (const Comb::Tooth& tooth : *marked) {
                painter.drawPoint(at(tooth));
            }
        }
    }
}

} // namespace selvage
