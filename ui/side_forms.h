#pragma once

#include "ui/controller.h"

class QFormLayout;

namespace selvage {

/// Adds the rows of a fill or a matched surface: its measured joins, each side's continuity, width
/// and tension, and its construction.
void addSideRows(QFormLayout& form, Controller& controller, ObjectId id);

} // namespace selvage
