#pragma once

#include "core/shape/face.h"

#include <optional>

namespace selvage {

/// How closely a rational piece agrees with its ABC-surface, as a share of the surface's size.
inline constexpr double pieceAccuracy = 1e-10;

struct RationalPiece {
    /// On a NURBS surface. Its trims are the cell's, with their parameters, in the new domain.
    Face face;
    double error = 0; ///< The largest distance found, in mm.
};

/// One of `cellsOf` a face whose size in mm is `size`, as a trimmed rational surface. The cell's
/// trims must be NURBS. Gives nothing if that needs a weight that is not positive, as at a corner,
/// or a degree above `highestDegree`.
std::optional<RationalPiece> rationalPiece(const Face& cell, double size, int highestDegree);

} // namespace selvage
