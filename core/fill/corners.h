#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

/// How far two sides contradict each other where they meet, in what their continuities ask for.
/// No smooth surface can meet both there.
struct Disagreement {
    Vec3 place;
    double gap = 0;       ///< In mm.
    double angle = 0;     ///< In radians.
    double curvature = 0; ///< In normal curvature, per mm.

    /// Such as "0.05 /mm in curvature near 1,2,3".
    std::string text() const;
};

Disagreement disagreementAt(const FlatSide& before, const FlatSide& after);

/// The corners that disagree by more than 0.001 mm, 0.01 degrees or 1% of their curvature.
std::vector<Disagreement> findDisagreements(const FlatBorder& flat);

} // namespace selvage
