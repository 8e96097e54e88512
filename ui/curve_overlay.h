#pragma once

#include "ui/controller.h"

#include <QWidget>

class QPainter;

namespace selvage {

class Viewport;

/// Shows over the view how the selected curve is evaluated: de Boor's construction at a parameter
/// that can be dragged, the convex hull of the points that act there, and the basis functions.
class CurveOverlay : public QWidget {
    Q_OBJECT

public:
    CurveOverlay(Controller& controller, Viewport& viewport);

    double parameter(const NurbsCurve3& curve) const { return curve.domain().at(share_); }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    enum class Grip : int { None, OnCurve, OnPlot };

    /// Null unless one curve is selected.
    CurvePtr shownCurve() const;
    QRectF plotArea() const;
    QPolygonF seen(std::span<const Vec3> points) const;
    void dragTo(const NurbsCurve3& curve, const QPointF& position);
    void paintConstruction(QPainter& painter, const NurbsCurve3& curve) const;
    void paintBasis(QPainter& painter, const NurbsCurve3& curve) const;

    Controller* controller_;
    Viewport* viewport_;
    double share_ = 0.4;
    Grip grip_ = Grip::None;
};

} // namespace selvage
