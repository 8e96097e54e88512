#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

/// Throws a PlacedError where the surface turns over. It is searched along rays from the border,
/// densely within `widths[i]` of side i, and on to `depth`.
void requireUnfolded(const Surface& surface, const FlatBorder& flat, std::span<const double> widths,
                     double depth);

} // namespace selvage
