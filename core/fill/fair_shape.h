#pragma once

#include "core/fill/flat_border.h"
#include "core/fill/grid_fit.h"

namespace selvage {

/// Weights of position, slope and bend along a cell's length of border, for a spline that leaves
/// the rest to ribbons `width` cells wide. They go as the energy that the ribbons would take.
Vec3 borderWeights(double width);

/// How wide ribbons are on a base with this grid, unless a tight neighbour narrows them.
double ribbonWidthOn(const Grid& grid, const Outline& outline);

/// The shape of a fill: a spline that is tangent to its G1 and G2 sides, with their tensions, and
/// meets the `guides`. It heeds no neighbour's curvature, which may belong to a tight fillet.
/// Its curvature varies least, or if no side is tangent, it bends least.
GridSpline fairShape(const Border& border, const FlatBorder& flat, const Grid& grid,
                     std::span<const Wish> guides = {});

} // namespace selvage
