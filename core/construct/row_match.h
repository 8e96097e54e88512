#pragma once

#include "core/construct/patch_border.h"

namespace selvage {

enum class RowContinuity : int { C0, G1, C1, G2 };

inline constexpr std::array<std::string_view, 4> rowContinuityNames{"c0", "g1", "c1", "g2"};

/// Which borders of two patches meet, and how.
struct RowJoin {
    int ownBorder = 0;
    int theirBorder = 0;
    bool opposed = false; ///< Whether their parameters run opposite ways along the join.
    RowContinuity continuity = RowContinuity::G1;

    bool operator==(const RowJoin&) const = default;
};

/// The patch with as many rows as the join needs, and with the neighbour's knots along it.
NurbsSurface preparedForRows(const NurbsSurface& own, const NurbsSurface& other,
                             const RowJoin& join);

/// That patch with one to three rows moved, so that it meets the neighbour exactly.
NurbsSurface withRowsMatched(const NurbsSurface& own, const NurbsSurface& other,
                             const RowJoin& join);

using Plane = Eigen::Hyperplane<double, 3>;

/// With its first row in the plane. If `smooth`, its second stands square over that, which makes it
/// curvature-continuous with its mirror image.
RowSpline heldOnPlane(RowSpline inward, const Plane& plane, bool smooth);

} // namespace selvage
