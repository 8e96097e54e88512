#pragma once

#include "core/abc/abc_surface.h"
#include "core/fill/edition.h"

namespace selvage {

/// A base, and the border that ribbons are to bring it to.
struct Blend {
    const Border* border;
    const FlatBorder* flat;
    const Surface* base;
    std::vector<double> widths; ///< For each piece, in the domain.
    AbcOptions options;
    Edition edition = latestEdition;
    /// Whether the base has taken up the sides' tensions. If not, the ribbons do.
    bool tensioned = true;
    bool roughParameters = false; ///< As for a ribbon.
    /// Takes a place in the domain to the same place within the outline, across a seam.
    std::function<Vec2(const Vec2&)> wrapped = std::identity();
};

/// One side for each piece. Throws a PlacedError where the chosen weights are not valid.
std::vector<AbcSide> buildSides(const Blend& blend);

} // namespace selvage
