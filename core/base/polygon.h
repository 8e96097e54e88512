#pragma once

#include "core/base/linear.h"

#include <span>
#include <vector>

namespace selvage {

/// Corners of a closed polygon; the last joins the first.
using Polygon = std::vector<Vec2>;

/// Positive for a counter-clockwise polygon.
double signedArea(const Polygon& polygon);

/// By the even-odd rule.
bool encloses(const Polygon& polygon, const Vec2& point);

/// Counter-clockwise.
Polygon convexHull(Polygon points);

struct Segment2 {
    Vec2 from;
    Vec2 to;
};

/// The pairs of segments that cross or touch, other than by sharing an end.
std::vector<std::pair<int, int>> crossingPairs(std::span<const Segment2> segments);

} // namespace selvage
