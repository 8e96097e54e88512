#pragma once

#include "ui/overlay.h"

namespace selvage {

/// Shows the curvatures and principal directions of the surface under the pointer.
class ProbeOverlay : public Overlay {
public:
    ProbeOverlay(Controller& controller, Viewport& viewport);

    /// Nothing where the pointer is on no surface.
    std::optional<LocalShape> probed() const;

protected:
    bool handle(const QMouseEvent& event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<QPointF> pointer_;
};

} // namespace selvage
