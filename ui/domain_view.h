#pragma once

#include "ui/controller.h"

#include <QWidget>

namespace selvage {

class CommandTool;

/// The parameter domain of the selected face, or of the one that the selected curve lies on: its
/// knot lines, trims, stripes and curves. A curve's points can be placed and dragged here.
class DomainView : public QWidget {
    Q_OBJECT

public:
    DomainView(Controller& controller, CommandTool& tool, QWidget* parent = nullptr);

    /// Requires a shown face.
    QPointF pixelOf(const Vec2& shares) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    /// Nothing unless one face, or one curve on a face, is selected or picked.
    std::optional<ObjectId> shownObject() const;
    const Face& shownFace() const;
    Vec2 sharesAt(const QPointF& pixel) const;
    QPolygonF lineOf(const Curve2& curve, Interval range) const;
    void paintRegion(QPainter& painter) const;
    void paintCurves(QPainter& painter) const;
    std::string dragCommand(const QPointF& pixel) const;

    Controller* controller_;
    CommandTool* tool_;
    std::optional<PointRef> grabbed_;
    QPointF grabbedAt_;
};

} // namespace selvage
