#pragma once

#include "core/fill/flat_border.h"
#include "core/fill/grid_fit.h"

namespace selvage {

/// A base that nearly meets its border, and what it leaves to the ribbons.
struct LayeredBase {
    GridSpline spline;
    /// For each piece of the border:
    std::vector<double> layerWidths;  ///< How far inward the neighbour's curvature is felt.
    std::vector<double> ribbonWidths; ///< How wide a ribbon suits what is left.
};

/// Brings a fill's shape to its neighbours' curvature, by a layer that dies away inward as
/// d^2 exp(-d / l) does. Curvature then overshoots by a fifth of its jump, and the layer is as wide
/// as it can be without bulging: l goes with the radius of the jump, unless the side has a width.
/// The grid is subdivided until little is left to the ribbons, or it has about a thousand cells
/// inside. The shape stays on its `guides`.
LayeredBase withBorderLayer(const Border& border, const FlatBorder& flat, const GridSpline& shape,
                            std::span<const Wish> guides);

/// A displacement of a base with such a layer added, so that it leaves the border and the guides
/// where they are. Its grid is `grid`, which must be as fine as its own or finer.
GridSpline heldAtBorder(const GridSpline& displacement, const Grid& grid, const Border& border,
                        const FlatBorder& flat, std::span<const Wish> guides);

/// How often a grid can be subdivided before it has more than `inside` cells within the outline,
/// or too many in all.
int levelsWithin(const Grid& grid, const Outline& outline, double inside);

} // namespace selvage
