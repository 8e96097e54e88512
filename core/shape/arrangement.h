#pragma once

#include "core/shape/face.h"

namespace selvage {

/// A curve in a face's domain. It may run beyond the face, or end inside it.
struct Cut {
    std::shared_ptr<const Curve2> curve;
    Interval range;
};

/// A stretch of a trim or of a cut between two neighbouring vertices.
struct ArrangedPiece {
    /// Counts the face's trims, loop by loop, and then the cuts.
    int source = 0;
    /// In the direction of the source's own range.
    Interval range;
    std::array<int, 2> vertices{}; ///< At its start and its end.
};

/// A piece on the way round a region. Two regions that share a piece run it opposite ways.
struct PieceUse {
    int piece = 0;
    bool backwards = false;
};

/// Loops with the region on their left, the outer one first.
using Region = std::vector<std::vector<PieceUse>>;

/// The connected regions into which curves cut a face's domain.
struct Arrangement {
    std::vector<Cut> sources; ///< The trims, then the cuts.
    int trimCount = 0;
    std::vector<Vec2> vertices;
    std::vector<ArrangedPiece> pieces;
    std::vector<Region> regions;

    /// The use as a trim that is not yet given an edge.
    Trim trimOf(PieceUse use) const {
        const ArrangedPiece& piece = pieces[use.piece];
        return {sources[piece.source].curve, use.backwards ? piece.range.reversed() : piece.range};
    }
};

/// Points within `tolerance` in the domain count as one, and of curves that run together the
/// first is kept. Parts of cuts that lie outside the face or part no two regions are dropped.
Arrangement arrange(const Face& face, std::span<const Cut> cuts, double tolerance);

} // namespace selvage
