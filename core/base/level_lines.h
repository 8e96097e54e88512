#pragma once

#include "core/base/polygon.h"

#include <functional>

namespace selvage {

/// A line across a grid. A closed one ends with its first point.
using GridLine = std::vector<Vec2>;

/// Where a function changes sign, by marching squares. `values` holds it at the grid's nodes, with
/// `ys` running fastest. `crossing` finds the zero between two nodes, given their values.
std::vector<GridLine>
zeroLines(std::span<const double> xs, std::span<const double> ys, std::span<const double> values,
          const std::function<Vec2(const Segment2& between, Interval values)>& crossing);

} // namespace selvage
