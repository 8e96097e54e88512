#pragma once

#include "core/shape/continuity.h"
#include "core/shape/trim_path.h"

namespace selvage {

/// One edge of a hole: a neighbour's trim, and how smoothly the fill is to meet it.
struct Neighbour {
    FacePtr face;
    Trim trim;
    bool againstTrim = true; ///< Whether the way round the hole opposes the trim.
    Continuity continuity = Continuity::G2;
};

struct BorderPoint {
    Vec3 point;
    Vec3 tangent;     ///< The derivative by p.
    LocalShape shape; ///< The neighbour's, turned so that the hole lies to the left.
};

/// A stretch of a hole's border that bends little and along which the neighbour is smooth.
/// Its parameter p runs from 0 to 1 along its chord, so nothing built on it depends on how the
/// neighbour is parametrised. It must not outlive the neighbour's face.
class BorderPiece {
public:
    BorderPiece(const Neighbour& neighbour, int neighbourIndex, Interval range);

    BorderPoint at(double p) const;
    /// Values of p between which the border's data are analytic, 0 and 1 included.
    std::vector<double> breaks() const;

    int neighbour() const { return neighbour_; }
    Continuity continuity() const { return continuity_; }
    double chordLength() const { return 1 / gradient_.norm(); }

private:
    double chordParameter(const Vec3& point) const { return gradient_.dot(point - start_); }

    TrimPath path_;
    Interval range_;
    Vec3 start_;
    Vec3 gradient_; ///< Of p in space.
    int neighbour_;
    Continuity continuity_;
    bool againstTrim_;
};

using Border = std::vector<BorderPiece>;

/// Cuts the neighbours' edges into pieces, none longer than `longestShare` of the whole loop.
/// Throws an Error if the edges do not form a closed loop.
Border cutBorder(std::span<const Neighbour> neighbours, double longestShare = 1);

} // namespace selvage
