#pragma once

#include "core/base/polygon.h"

namespace selvage {

/// The region within closed polygons, by the even-odd rule.
struct Outline {
    std::vector<Polygon> loops;

    double area() const;
    /// Twice the area over the perimeter: the radius of a round hole, the width of a slot.
    double breadth() const;
};

/// Answers many questions about one outline, by passing over runs of segments that lie far away.
class OutlineIndex {
public:
    explicit OutlineIndex(const Outline& outline);

    bool encloses(const Vec2& uv) const;
    /// Distance to the nearest loop: positive inside, negative outside, and at most `reach`.
    double depth(const Vec2& uv, double reach) const;
    Box2 bounds() const;

private:
    struct Run {
        Box2 box;
        std::vector<Segment2> segments;
    };

    std::vector<Run> runs_;
};

} // namespace selvage
