#pragma once

#include "core/fill/edition.h"
#include "core/fill/flat_border.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// The surface, refined and bent so that its `flat` border nearly meets the neighbours, and
/// unchanged farther from side i than `widths[i]` in the domain. As it is if it meets them already;
/// nothing if the bands are too narrow for a net of reasonable size.
std::optional<NurbsSurface> bentWithinBands(const NurbsSurface& surface, const Border& border,
                                            const FlatBorder& flat, std::span<const double> widths,
                                            Edition edition);

} // namespace selvage
