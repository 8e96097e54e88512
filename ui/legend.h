#pragma once

#include "render/survey.h"

#include <QRect>

class QPainter;

namespace selvage {

/// The most that the legend covers of a view.
inline constexpr QRect legendRect(12, 12, 176, 320);

bool hasLegend(DisplayMode mode);

/// Paints what the mode's colours mean and what the survey found, from the painter's origin.
void paintLegend(QPainter& painter, const Display& display, const Survey& survey);

} // namespace selvage
