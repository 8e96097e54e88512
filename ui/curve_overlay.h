#pragma once

#include "ui/overlay.h"

namespace selvage {

/// Shows over the view how the selected curve is evaluated: de Boor's construction at a parameter
/// that can be dragged, the convex hull of the points that act there, and the basis functions.
class CurveOverlay : public Overlay {
    Q_OBJECT

public:
    CurveOverlay(Controller& controller, Viewport& viewport);

    double parameter(const NurbsCurve3& curve) const { return curve.domain().at(share_); }

protected:
    bool handle(const QMouseEvent& event) override;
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

    double share_ = 0.4;
    Grip grip_ = Grip::None;
};

} // namespace selvage
