#pragma once

#include "core/shape/arrangement.h"

#include <set>

namespace selvage {

/// Recognises a region after its cuts have moved.
struct RegionMark {
    Vec2 inside = Vec2::Zero(); ///< In shares of the domain.
    /// The labels of the cuts that bound it, negative where it lies on their right.
    std::set<std::int64_t> sides;

    bool operator==(const RegionMark&) const = default;
};

/// The regions into which cuts part a face. Those that meet across a seam count as one piece,
/// unless a cut runs along it there.
class Regions {
public:
    /// `labels` has a positive number for each cut.
    Regions(Face face, std::span<const Cut> cuts, std::vector<std::int64_t> labels);

    int size() const { return count(parts_); }
    RegionMark mark(int region) const;
    /// The region that holds `uv`, or else the nearest.
    int at(const Vec2& uv) const;
    int find(const RegionMark& mark) const;
    /// The first region of the same piece.
    int pieceOf(int region) const { return pieces_[region]; }

    /// How many edge ids `kept` reserves.
    static constexpr EdgeId edgeBlock = 1 << 24;

    /// The pieces that hold these regions. A new trim's edge counts from `firstEdge` by the trim or
    /// the label that it lies on, so that it keeps its id when cuts are added elsewhere.
    Face kept(const std::set<int>& regions, EdgeId firstEdge) const;

private:
    std::set<std::int64_t> sidesOf(int region) const;
    /// Negative outside.
    double depthIn(int region, const Vec2& share) const;
    /// Whether a cut runs along a stretch of a trim, given in shares of its edge.
    bool isCutAlong(const Trim& trim, Interval shares) const;
    void linkAcrossSeams();

    Face face_;
    Arrangement arrangement_;
    std::vector<std::int64_t> labels_;
    std::vector<std::vector<std::vector<Vec2>>>
        parts_; ///< Each region's loops, in shares of the domain.
    std::vector<int> pieces_;
};

} // namespace selvage
