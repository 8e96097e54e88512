#pragma once

#include "core/spline/nurbs_surface.h"

namespace selvage {

inline constexpr int baseDegree = 5;
inline constexpr int baseOrder = baseDegree + 1;

/// The numbers of a base's square cells along u and v.
using BaseSpans = std::array<int, 2>;

/// Row k holds the k-th derivatives of the B-splines that act on a span of length 1.
using SpanValues = Eigen::Matrix<double, 4, baseOrder>;
SpanValues spanValuesAt(double share);

/// The square cells of a quintic spline, centred on the origin. Its knots are evenly spaced and not
/// clamped, so that all cells are alike.
struct Grid {
    struct Place {
        int cell;
        Vec2 shares;
    };

    BaseSpans spans{};
    double cell = 0; ///< The length of a cell's sides.

    Basis basis(Direction direction) const;
    int cellCount() const { return spans[U] * spans[V]; }
    int columns() const { return spans[V] + baseDegree; }
    int pointCount() const { return (spans[U] + baseDegree) * columns(); }
    /// Of the 6 x 6 control points that act on a cell, point k, with v running fastest.
    int pointOf(int index, int k) const {
        return (index / spans[V] + k / baseOrder) * columns() + index % spans[V] + k % baseOrder;
    }

    /// Beyond the grid, its outer cells continue.
    Place placeOf(const Vec2& uv) const;
    Vec2 uvOf(const Place& place) const;

    /// With each cell cut in four, `levels` times.
    Grid finer(int levels) const {
        return {{spans[U] << levels, spans[V] << levels}, std::ldexp(cell, -levels)};
    }
};

/// A spline on a grid. Unlike a NurbsSurface it costs nothing to make, and more to evaluate.
struct GridSpline {
    Grid grid;
    std::vector<Vec3> points;

    NurbsSurface surface() const { return {grid.basis(U), grid.basis(V), {points, {}}}; }

    SurfaceJet evaluate(const Vec2& uv) const;

    /// The same shape on `grid.finer(levels)`.
    GridSpline subdivided(int levels) const;
    /// Adds a spline whose grid is this one or a subdivision of it, or the other way round.
    GridSpline& operator+=(const GridSpline& other);
    GridSpline& operator+=(const Vec3& shift);
};

} // namespace selvage
