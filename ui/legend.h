#pragma once

#include "render/display.h"

#include <QRect>

class QPainter;

namespace selvage {

/// Where the legend lies in a view.
inline constexpr QRect legendRect(12, 12, 150, 250);

/// Paints the colour scale of a curvature mode, with its top left at the painter's origin.
/// Other modes have no legend.
void paintLegend(QPainter& painter, const Display& display);

} // namespace selvage
