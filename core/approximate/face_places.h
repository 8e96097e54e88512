#pragma once

#include "core/shape/trim_region.h"

namespace selvage {

/// The cells of a spline that stands for a face: its breaks in u and in v.
struct CellGrid {
    std::array<std::vector<double>, 2> breaks;

    static CellGrid of(const Surface& spline) { return {{spline.breaks(U), spline.breaks(V)}}; }

    int spans(Direction d) const { return count(breaks[d]) - 1; }
    int cells() const { return spans(U) * spans(V); }
    int cellAt(const Vec2& uv) const {
        return spanAt(breaks[U], uv.x()) * spans(V) + spanAt(breaks[V], uv.y());
    }
    int spanOf(int cell, Direction d) const { return d == U ? cell / spans(V) : cell % spans(V); }
    Box2 boxOf(int cell) const {
        const int i = spanOf(cell, U);
        const int j = spanOf(cell, V);
        return {Vec2(breaks[U][i], breaks[V][j]), Vec2(breaks[U][i + 1], breaks[V][j + 1])};
    }
    Vec2 sizeOf(int cell) const { return boxOf(cell).sizes(); }
};

/// Where a face and a spline are compared.
struct FacePlace {
    Vec2 uv;
    int cell = 0;
    bool outside = false;
    const Trim* trim = nullptr; ///< On which it lies, if any,
    double t = 0;               ///< and where.
};

/// Places along the trims, across the stripes of an ABC-surface, and at these `shares` of each span
/// in both directions. The last come in runs that share their u. All lie in `wanted` cells.
std::vector<FacePlace> placesOn(const Face& face, const TrimRegion& region, const CellGrid& grid,
                                std::span<const double> shares, const std::vector<bool>& wanted);

/// Places in the features of an ABC-surface that may be far smaller than a cell: along the knots of
/// its ribbons, and in the fans where one ribbon takes over from another. They have no cells yet.
std::vector<FacePlace> placesInDetails(const Face& face, const TrimRegion& region);

} // namespace selvage
