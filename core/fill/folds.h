#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

/// Throws a PlacedError where the surface turns over. It is searched along rays from the border,
/// densely within `widths[i]` of side i, and on to `depth`. Where those find it strained, or
/// corners disagree, it is searched all over.
void requireUnfolded(const Surface& surface, const FlatBorder& flat, std::span<const double> widths,
                     double depth);

} // namespace selvage
