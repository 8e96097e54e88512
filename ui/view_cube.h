#pragma once

#include "ui/overlay.h"

namespace selvage {

/// Names each pane's view, and shows a cube in the active one. A click on a face, an edge or a
/// corner of the cube looks from there.
class ViewCube : public Overlay {
public:
    ViewCube(Controller& controller, Viewport& viewport);

    /// Where a point of the cube from -1 to 1 is drawn.
    QPointF seen(const Vec3& onCube) const;

protected:
    bool handle(const QMouseEvent& event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    /// Each coordinate is -1, 0 or 1, and all are 0 beside the cube.
    Vec3 sideAt(const QPointF& position) const;
    void paintFace(QPainter& painter, const StandardView& view) const;

    Vec3 hovered_ = Vec3::Zero();
    bool pressed_ = false;
};

} // namespace selvage
