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

/// How far a spline should heed the border, from 0 to 1. No smooth surface meets both sides at a
/// corner where their tangent planes disagree, and pressing for it would send waves over the hole.
class CornerTrust {
public:
    /// Trust returns over about `reach` from such a corner.
    CornerTrust(const FlatBorder& flat, double reach);

    double at(const Vec2& uv) const;

private:
    std::vector<std::pair<Vec2, double>> doubts_;
    double reach_;
};

/// The corners that disagree by more than 0.001 mm, 0.01 degrees or 1% of their curvature.
std::vector<Disagreement> findDisagreements(const FlatBorder& flat);

} // namespace selvage
