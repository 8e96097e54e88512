#pragma once

#include "core/fill/edition.h"
#include "core/fill/flat_border.h"
#include "core/fill/grid.h"

namespace selvage {

/// How a designer has reshaped a base. It fixes the base's net, so that the offsets keep their
/// meaning while the neighbours move.
struct Sculpt {
    static constexpr int mostRefinements = 3;

    BaseSpans spans{}; ///< Of the fit.
    int anchor = 0;    ///< The piece of the border along which u runs.
    int refinements = 0;
    std::vector<Vec3> offsets; ///< One for each point of the refined net, or none.

    BaseSpans refinedSpans() const { return {spans[U] << refinements, spans[V] << refinements}; }
    int pointCount() const {
        return (refinedSpans()[U] + baseDegree) * (refinedSpans()[V] + baseDegree);
    }
    /// The same shape, with twice the cells each way. Throws an Error after the last refinement.
    Sculpt refined() const;

    bool operator==(const Sculpt&) const = default;
};

/// The points of one side's free ribbon, and beside each the point of the border that it steers.
struct RibbonHandles {
    int side = 0;
    std::array<Vec3, freeRibbonPoints> points;
    std::array<Vec3, freeRibbonPoints> feet;
};

/// Makes the points of each G0 side's free ribbon, from a `base` that was fitted without them.
/// Sides whose points have been dragged are `steered`: they ask for that slope.
std::vector<RibbonHandles> steerFreeSides(const Border& border, FlatBorder& flat,
                                          const GridSpline& base);

} // namespace selvage
