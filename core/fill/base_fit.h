#pragma once

#include "core/fill/flat_border.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

inline constexpr int baseDegree = 5;

/// The numbers of a base's square cells along u and v.
using BaseSpans = std::array<int, 2>;

/// About 64 cells over a box round the border, which is centred on the origin.
BaseSpans spansFor(const FlatBorder& border);

/// A fair quintic spline over a box round the flattened border that meets each side closely, in
/// position, slope and bend as far as the side's continuity asks. Inside the border it has the
/// least third derivatives if a side is G2, and otherwise the least second derivatives.
/// Its knots are evenly spaced and not clamped.
NurbsSurface fitBase(const FlatBorder& border, BaseSpans spans);

/// The control points of such a spline after each of its cells is cut in four.
std::vector<Vec3> subdividedNet(std::span<const Vec3> points, BaseSpans spans);

/// The same surface with each cell cut in four.
NurbsSurface subdividedBase(const NurbsSurface& base);

} // namespace selvage
