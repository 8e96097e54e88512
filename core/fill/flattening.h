#pragma once

#include "core/base/polygon.h"
#include "core/fill/border.h"

#include <optional>

namespace selvage {

/// A point of the border, its place in the fill's domain, and what the fill should do there.
struct FlatSample {
    double p = 0;
    BorderPoint border;
    Vec2 uv;
    Vec2 inward; ///< Unit length, square to the border in the domain.
    Vec3 slope;  ///< The fill's first derivative along `inward`, for G1.
    Vec3 bend;   ///< Its second derivative along `inward`, for G2.
};

struct FlatSide {
    Continuity continuity = Continuity::G2;
    std::vector<FlatSample> samples; ///< Evenly spaced in p, ends included.

    Vec2 chord() const { return samples.back().uv - samples.front().uv; }
};

/// A hole's border laid out counter-clockwise in the plane, at about its true size, with one side
/// for each piece of the border. This is the domain of a fill.
struct FlatBorder {
    std::vector<FlatSide> sides;
    Polygon outline;

    /// Twice the area over the perimeter: the radius of a round hole, the width of a slot.
    double breadth() const;
};

/// Projects the border onto a plane, so that the fill is a graph over it. Gives nothing where the
/// shadow crosses itself, or a G1 or G2 neighbour leans from the plane by more than `maxTilt`.
std::optional<FlatBorder> projectBorder(const Border& border, double maxTilt);

/// Unrolls the border, keeping its corner angles and spreading the hole's total curvature evenly
/// along it. This suits holes that turn too far for a projection, such as the end of a tube.
/// Gives nothing where the result crosses itself.
std::optional<FlatBorder> unrollBorder(const Border& border);

} // namespace selvage
