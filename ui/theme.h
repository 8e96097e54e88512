#pragma once

#include "core/document/object.h"

#include <QColor>
#include <QIcon>

namespace selvage {

/// Gives the application the preferred theme's colours.
void applyTheme();

Colour viewBackground();
QColor failureColour();
QColor warningColour();

/// One of the drawings in resources/icons. It follows the theme, and is sharp at any scale.
QIcon themedIcon(const QString& name);

} // namespace selvage
