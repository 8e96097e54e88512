#pragma once

#include "core/fill/neighbour.h"

namespace selvage {

struct BorderPoint {
    Vec3 point;
    Vec3 tangent;     ///< The derivative by p.
    LocalShape shape; ///< The neighbour's, turned so that the hole lies to the left.
};

/// A stretch of a border that bends little and along which the neighbour is smooth.
/// Its parameter p runs from 0 to 1 along its chord, so nothing built on it depends on how the
/// neighbour is parametrised.
class BorderPiece {
public:
    BorderPiece(std::shared_ptr<const NeighbourPath> path, int side, Interval range);

    BorderPoint at(double p) const;
    /// Values of p between which the border's data are analytic, 0 and 1 included.
    std::vector<double> breaks() const;

    /// The index of the neighbour that it lies on.
    int side() const { return side_; }
    const Neighbour& neighbour() const { return path_->neighbour(); }
    Continuity continuity() const { return path_->continuity(); }
    double chordLength() const { return 1 / gradient_.norm(); }

private:
    double chordParameter(const Vec3& point) const { return gradient_.dot(point - start_); }

    std::shared_ptr<const NeighbourPath> path_;
    Interval range_;
    Vec3 start_;
    Vec3 gradient_; ///< Of p in space.
    int side_;
};

using Border = std::vector<BorderPiece>;

/// Cuts the neighbours' edges into pieces, none longer than `longestShare` of them all.
Border cutBorder(std::span<const Neighbour> neighbours, double longestShare = 1);

/// Throws a PlacedError unless the pieces of each loop close it.
void requireClosed(const Border& border);

/// The piece that follows one in its loop.
int nextInLoop(const Border& border, int piece);

} // namespace selvage
