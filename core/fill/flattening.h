#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

// Ways to place a sampled border in the plane. Each throws a PlacedError where it does not suit
// the border, or the result crosses itself.

/// Projects the border onto a plane, so that the fill is a graph over it. No G1 or G2 neighbour may
/// lean from the plane by more than `maxTilt`.
void projectBorder(FlatBorder& flat, double maxTilt);

/// Unrolls a single loop, keeping its corner angles and spreading the hole's total curvature evenly
/// along it. This suits holes that turn too far for a projection, such as the end of a tube.
void unrollBorder(FlatBorder& flat);

/// Lays out a single loop as `unfoldTriangles` does. This suits long strips.
void unfoldBorder(FlatBorder& flat);

/// Projects the loops and shrinks the inner ones until there is room for the surface between them.
/// This suits steep inner loops, as between the ends of two tubes.
void nestBorder(FlatBorder& flat);

/// Centres the layout and turns it square to side `anchor`; without one, to a side for which a box
/// round it is small.
void alignWithAxes(FlatBorder& flat, std::optional<int> anchor);

} // namespace selvage
