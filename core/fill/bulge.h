#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

/// How tightly a fill curves, beside what its border accounts for.
struct Bulge {
    double peak = 0;       ///< The fill's largest curvature in all but 1% of its domain, per mm.
    double neighbours = 0; ///< Theirs along the border, per mm.
    double needed = 0;     ///< That of plain arcs between the neighbours, per mm.
    Vec3 place = Vec3::Zero(); ///< Of the peak.
    int side = 0;              ///< The nearest to that.

    bool excessive() const { return peak > 2 * std::max(neighbours, needed); }
};

Bulge bulgeOf(const Surface& fill, const Border& border, const FlatBorder& flat);

} // namespace selvage
