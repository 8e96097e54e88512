#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

/// A side of a flat border as a smooth curve. With x along its chord and y square to it, splines P
/// and G are fitted to the samples' p = P(x) and y = G(x). They meet the corners exactly.
struct SideGraph {
    Vec2 origin;
    Vec2 axis;
    Basis basis;
    std::vector<Vec4> coefficients; ///< (P, G, 0, 0).

    static SideGraph of(const FlatSide& side);
};

/// The border with samples on the sides' graphs, at most `spacing` apart along their chords.
FlatBorder resampled(const Border& border, FlatBorder flat, double spacing);

} // namespace selvage
