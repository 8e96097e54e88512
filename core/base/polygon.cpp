#include "core/base/polygon.h"

#include <numeric>

namespace selvage {
namespace {

double sideOf(const Segment2& segment, const Vec2& point) {
    return cross(segment.to - segment.from, point - segment.from);
}

bool interiorHolds(const Segment2& segment, const Vec2& point) {
    return sideOf(segment, point) == 0 && (point - segment.from).dot(point - segment.to) < 0;
}

bool segmentsMeet(const Segment2& a, const Segment2& b) {
    if (sideOf(a, b.from) * sideOf(a, b.to) < 0 && sideOf(b, a.from) * sideOf(b, a.to) < 0) {
        return true;
    }
    return interiorHolds(a, b.from) || interiorHolds(a, b.to) || interiorHolds(b, a.from) ||
           interiorHolds(b, a.to);
}

} // namespace

Polygon convexHull(Polygon points) {
    std::ranges::sort(points, {},
                      [](const Vec2& point) { return std::pair(point.x(), point.y()); });
    Polygon hull;
    for (int half = 0; half < 2 && !points.empty(); ++half) {
        const int start = count(hull);
        for (const Vec2& point : points) {
            while (count(hull) > start + 1 &&
                   sideOf({hull[hull.size() - 2], hull.back()}, point) <= 0) {
                hull.pop_back();
            }
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

double signedArea(const Polygon& polygon) {
    double twice = 0;
    for (int i = 2; i < count(polygon); ++i) {
        twice += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    }
    return twice / 2;
}

bool encloses(const Polygon& polygon, const Vec2& point) {
    bool inside = false;
    for (int i = 0, previous = count(polygon) - 1; i < count(polygon); previous = i++) {
        const Vec2& a = polygon[previous];
        const Vec2& b = polygon[i];
        if ((a.y() > point.y()) != (b.y() > point.y()) &&
            (cross(b - a, point - a) > 0) == (b.y() > a.y())) {
            inside = !inside;
        }
    }
    return inside;
}

std::vector<std::pair<int, int>> crossingPairs(std::span<const Segment2> segments) {
    // A slanted sweep keeps the long runs of segments along parameter lines apart.
    const Vec2 sweep(0.8, 0.6);
    std::vector<Interval> extent;
    extent.reserve(segments.size());
    for (const Segment2& segment : segments) {
        const Interval along{sweep.dot(segment.from), sweep.dot(segment.to)};
        extent.push_back({along.low(), along.high()});
    }
    std::vector<int> order(segments.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int i) { return extent[i].from; });

    std::vector<std::pair<int, int>> pairs;
    for (auto a = order.begin(); a != order.end(); ++a) {
        for (auto b = a + 1; b != order.end() && extent[*b].from <= extent[*a].to; ++b) {
            if (segmentsMeet(segments[*a], segments[*b])) {
                pairs.emplace_back(*a, *b);
            }
        }
    }
    return pairs;
}

} // namespace selvage
