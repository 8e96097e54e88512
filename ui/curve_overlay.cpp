#include "ui/curve_overlay.h"

#include "core/base/polygon.h"
#include "core/spline/polyline.h"
#include "core/spline/row_spline.h"

#include <QMouseEvent>
#include <QPainter>

namespace selvage {
namespace {

QColor hueOf(int index, int alpha = 255) {
    return QColor::fromHsv((190 + 67 * index) % 360, 150, 255, alpha);
}

} // namespace

CurveOverlay::CurveOverlay(Controller& controller, Viewport& viewport)
    : Overlay(controller, viewport) {
    hide();
}

CurvePtr CurveOverlay::shownCurve() const {
    const std::set<ObjectId>& selected = controller().marks().objects;
    if (!isVisible() || selected.size() != 1) {
        return nullptr;
    }
    const std::vector<CurvePtr>& curves = controller().document().at(*selected.begin()).curves;
    return curves.empty() ? nullptr : curves[0];
}

QRectF CurveOverlay::plotArea() const {
    return {24, height() - 124.0, std::min(420.0, width() - 48.0), 90};
}

QPolygonF CurveOverlay::seen(std::span<const Vec3> points) const {
    QPolygonF polygon;
    for (const Vec3& point : points) {
        if (const std::optional<Vec2> pixel = viewport().camera().project(point)) {
            polygon << QPointF(pixel->x(), pixel->y());
        }
    }
    return polygon;
}

bool CurveOverlay::handle(const QMouseEvent& event) {
    const CurvePtr curve = shownCurve();
    if (!curve) {
        return false;
    }
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        const QPolygonF handle = seen(std::array{curve->evaluate(parameter(*curve)).value});
        const bool onHandle = !handle.empty() && QLineF(handle[0], event.position()).length() < 10;
        grip_ = plotArea().contains(event.position()) ? Grip::OnPlot
                : onHandle                            ? Grip::OnCurve
                                                      : Grip::None;
    }
    if (grip_ == Grip::None) {
        return false;
    }
    dragTo(*curve, event.position());
    grip_ = event.type() == QEvent::MouseButtonRelease ? Grip::None : grip_;
    return true;
}

void CurveOverlay::dragTo(const NurbsCurve3& curve, const QPointF& position) {
    if (grip_ == Grip::OnPlot) {
        share_ = std::clamp((position.x() - plotArea().left()) / plotArea().width(), 0.0, 1.0);
    } else {
        std::pair<double, double> best{infinity, share_};
        for (const double share : subdivided({0, 1}, 1000)) {
            const QPolygonF pixel =
                seen(std::array{curve.evaluate(curve.domain().at(share)).value});
            // Where the curve crosses itself, the handle stays on its own branch.
            best = std::min(best, {pixel.empty() ? infinity
                                                 : QLineF(pixel[0], position).length() +
                                                       5 * std::abs(share - share_),
                                   share});
        }
        share_ = best.second;
    }
    update();
}

void CurveOverlay::paintEvent(QPaintEvent* /*event*/) {
    if (const CurvePtr curve = shownCurve()) {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        paintConstruction(painter, *curve);
        paintBasis(painter, *curve);
    }
}

void CurveOverlay::paintConstruction(QPainter& painter, const NurbsCurve3& curve) const {
    const std::vector<std::vector<Vec3>> levels = deBoorLevels(curve, parameter(curve));
    Polygon acting;
    for (const QPointF& pixel : seen(levels[0])) {
        acting.push_back(toVec(pixel));
    }
    QPolygonF hull;
    for (const Vec2& corner : convexHull(acting)) {
        hull << QPointF(corner.x(), corner.y());
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(255, 214, 140, 36));
    painter.drawPolygon(hull);
    for (int level = 1; level < count(levels); ++level) {
        const bool last = level + 1 == count(levels);
        const QColor colour = last ? QColor(Qt::white) : hueOf(level);
        const QPolygonF polygon = seen(levels[level]);
        painter.setPen(QPen(colour, 1.3));
        painter.setBrush(colour);
        painter.drawPolyline(polygon);
        for (const QPointF& pixel : polygon) {
            painter.drawEllipse(pixel, last ? 6 : 2.5, last ? 6 : 2.5);
        }
    }
}

void CurveOverlay::paintBasis(QPainter& painter, const NurbsCurve3& curve) const {
    const QRectF area = plotArea();
    const Basis& basis = curve.basis();
    const auto xOf = [&](double t) {
        return area.left() + area.width() * curve.domain().fraction(t);
    };
    painter.fillRect(area.adjusted(-10, -10, 10, 24), QColor(24, 26, 30, 225));
    painter.setPen(QColor(255, 255, 255, 50));
    for (const double knot : basis.breaks()) {
        painter.drawLine(QLineF(xOf(knot), area.top(), xOf(knot), area.bottom()));
    }
    const RowSpline rows = rowsOf(curve);
    std::vector<QPolygonF> graphs(basis.size());
    for (const double t : subdivided(basis.breaks(), std::max(4, 200 / basis.spans()))) {
        const BasisValues values = basis.evaluate(t, 0);
        const double total = rows.at(t)[3];
        for (int k = 0; k <= basis.degree(); ++k) {
            const double value =
                values.rows(0, k) * curve.control().weight(values.first + k) / total;
            graphs[values.first + k] << QPointF(xOf(t), area.bottom() - area.height() * value);
        }
    }
    const double t = parameter(curve);
    for (int i = 0, first = basis.firstOn({t, t}); i < basis.size(); ++i) {
        const bool acts = i >= first && i <= first + basis.degree();
        painter.setPen(QPen(hueOf(i, acts ? 255 : 90), acts ? 1.6 : 1));
        painter.drawPolyline(graphs[i]);
    }
    painter.setPen(QPen(Qt::white, 1.5));
    painter.drawLine(QLineF(xOf(t), area.top(), xOf(t), area.bottom()));
    painter.drawText(area.bottomLeft() + QPointF(0, 17),
                     QString("Basis functions at t = %1").arg(t, 0, 'g', 4));
}

} // namespace selvage
