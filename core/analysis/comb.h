#pragma once

#include "core/analysis/comb_pieces.h"

namespace selvage {

/// The curvature along curves that continue each other.
struct Comb {
    struct Tooth {
        Station station;
        double length = 0;    ///< From the start.
        double curvature = 0; ///< Its sign changes at each inflection.
    };
    std::vector<Tooth> teeth; ///< There are two at a join, and at a knot.
    std::vector<Tooth> inflections;
    std::vector<Tooth> extrema;
};

/// Strings together the pieces whose ends lie within `gap`. The longest gets about `teeth` teeth.
std::vector<Comb> combsOf(std::vector<CombPiece> pieces, double gap, int teeth);

} // namespace selvage
