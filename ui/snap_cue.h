#pragma once

#include "ui/overlay.h"

#include <QPainter>

namespace selvage {

/// Rings the point that the pointer has snapped to, and says what it is.
class SnapCue : public Overlay {
public:
    using Overlay::Overlay;

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        const Marks& marks = controller().marks();
        if (const std::optional<QPointF> at =
                marks.snapped ? seenAt(*marks.snapped) : std::nullopt) {
            QPainter painter(this);
            painter.setRenderHint(QPainter::Antialiasing);
            painter.setPen(QPen(palette().text(), 1.5));
            painter.drawEllipse(*at, 8, 8);
            paintNote(painter, *at, toQt(marks.snapKind));
        }
    }
};

} // namespace selvage
