#pragma once

#include "core/fill/flat_border.h"
#include "core/fill/grid.h"

namespace selvage {

/// The base of a fill of the first edition. Saved designs depend on every number in it.
/// It meets each side closely, in position, slope and bend as far as the side's continuity asks,
/// and has the least third derivatives if a side is G2, and otherwise the least second ones.
GridSpline firstEditionBase(const Border& border, FlatBorder flat, const Grid& grid);

} // namespace selvage
