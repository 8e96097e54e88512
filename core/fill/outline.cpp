#include "core/fill/outline.h"

namespace selvage {

OutlineIndex::OutlineIndex(const Outline& outline) {
    constexpr int runLength = 8;
    for (const Polygon& loop : outline.loops) {
        for (int i = 0; i < count(loop); ++i) {
            Run& run = i % runLength == 0 ? runs_.emplace_back() : runs_.back();
            const Segment2 segment{loop[i], loop[(i + 1) % loop.size()]};
            run.box.extend(segment.from).extend(segment.to);
            run.segments.push_back(segment);
        }
    }
}

bool OutlineIndex::encloses(const Vec2& uv) const {
    bool inside = false;
    for (const Run& run : runs_) {
        if (uv.y() < run.box.min().y() || uv.y() > run.box.max().y() ||
            uv.x() > run.box.max().x()) {
            continue;
        }
        for (const auto& [a, b] : run.segments) {
            if ((a.y() > uv.y()) != (b.y() > uv.y()) &&
                (cross(b - a, uv - a) > 0) == (b.y() > a.y())) {
                inside = !inside;
            }
        }
    }
    return inside;
}

double OutlineIndex::depth(const Vec2& uv, double reach) const {
    double squared = square(reach);
    for (const Run& run : runs_) {
        if ((run.box.min() - uv).cwiseMax(uv - run.box.max()).cwiseMax(0).squaredNorm() >=
            squared) {
            continue;
        }
        for (const auto& [a, b] : run.segments) {
            squared =
                std::min(squared, (a + nearestOnSegment(uv, a, b) * (b - a) - uv).squaredNorm());
        }
    }
    return encloses(uv) ? std::sqrt(squared) : -std::sqrt(squared);
}

Box2 OutlineIndex::bounds() const {
    Box2 box;
    for (const Run& run : runs_) {
        box.extend(run.box);
    }
    return box;
}

double Outline::area() const {
    double sum = 0;
    for (const Polygon& loop : loops) {
        sum += signedArea(loop);
    }
    return sum;
}

double Outline::breadth() const {
    double perimeter = 0;
    for (const Polygon& loop : loops) {
        for (int i = 0; i < count(loop); ++i) {
            perimeter += (loop[(i + 1) % loop.size()] - loop[i]).norm();
        }
    }
    return 2 * area() / perimeter;
}

} // namespace selvage
