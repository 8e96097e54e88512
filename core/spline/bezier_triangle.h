#pragma once

#include "core/spline/nurbs_surface.h"

namespace selvage {

/// A polynomial patch over a triangle. Point (i, j) belongs to the barycentric coordinates
/// (n - i - j, i, j) / n. Points are listed row by row: j = 0 with i ascending, then j = 1.
/// Side k runs from corner k to corner k + 1.
class BezierTriangle {
public:
    /// Throws an Error unless there are 3, 6, 10, ... points.
    explicit BezierTriangle(std::vector<Vec3> points);
    static BezierTriangle flat(const std::array<Vec3, 3>& corners, int degree);

    int degree() const { return degree_; }
    const std::vector<Vec3>& points() const { return points_; }
    int index(int i, int j) const { return j * (2 * degree_ + 3 - j) / 2 + i; }
    /// The pairs of points that are neighbours in the net.
    std::vector<std::array<int, 2>> links() const;

    Vec3 at(const Vec3& barycentric) const;
    BezierTriangle raised() const;
    /// The part over three corners, given in barycentric coordinates.
    BezierTriangle part(const std::array<Vec3, 3>& corners) const;
    /// The same patch with side `side` as side 0.
    BezierTriangle turned(int side) const;

    /// With the rows along `side` taken from another patch of at most its degree, so that they join
    /// with C0 or C1. `opposed` tells whether the two sides run opposite ways.
    BezierTriangle joined(int side, BezierTriangle other, int otherSide, bool opposed,
                          bool smooth) const;

    /// Whether `surface` is the polynomial over the unit square, to be trimmed to u + v <= 1, or
    /// else has one side collapsed to corner 2, since a high degree does not extrapolate well.
    bool isTrimmed() const { return degree_ <= 7; }
    /// Exactly the same shape.
    NurbsSurface surface() const;
    Vec3 barycentricAt(const Vec2& uv) const {
        const double second = isTrimmed() ? uv.x() : uv.x() * (1 - uv.y());
        return {1 - second - uv.y(), second, uv.y()};
    }

private:
    template <class PointAt>
    static BezierTriangle generated(int degree, const PointAt& pointAt);
    Vec3 blossom(std::span<const Vec3> arguments) const;
    /// A Bezier point of the polynomial as a patch over the unit square.
    Vec3 overSquare(int i, int j) const;

    std::vector<Vec3> points_;
    int degree_;
};

} // namespace selvage
