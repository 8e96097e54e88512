#pragma once

#include "core/spline/jet.h"

#include <span>
#include <vector>

namespace selvage {

template <int Dim>
class Curve;

enum Direction : int { U = 0, V = 1 };

inline Direction otherThan(Direction direction) {
    return direction == U ? V : U;
}

struct OrientedPoint {
    Vec3 point;
    Vec3 normal; ///< Unit length, along du x dv.
};

/// An immutable parametric surface. Analysis, meshing and picking see only this interface.
class Surface {
public:
    virtual ~Surface() = default;

    virtual SurfaceJet evaluate(const Vec2& uv) const = 0;

    /// A batch allocates nothing. `out` is as long as `uvs`.

    virtual void evaluatePoints(std::span<const Vec2> uvs, std::span<OrientedPoint> out) const;

    /// Ascending parameters that cut the domain into cells of simple shape, both ends included.
    virtual const std::vector<double>& breaks(Direction direction) const = 0;

    /// How much the shape can vary within one cell, as a polynomial degree.
    virtual int degree(Direction direction) const = 0;

    /// Parameters of a curve in the domain between which the surface is analytic along it, in the
    /// order of `range` and with its ends.
    virtual std::vector<double> breaksAlong(const Curve<2>& curve, Interval range) const;

    Interval range(Direction direction) const {
        return {breaks(direction).front(), breaks(direction).back()};
    }
    /// Between parameters and shares of the domain, which run from 0 to 1.
    Vec2 atShares(const Vec2& shares) const {
        return {range(U).at(shares.x()), range(V).at(shares.y())};
    }
    Vec2 sharesOf(const Vec2& uv) const {
        return {range(U).fraction(uv.x()), range(V).fraction(uv.y())};
    }
    Box2 domain() const {
        return {Vec2(range(U).from, range(V).from), Vec2(range(U).to, range(V).to)};
    }
};

} // namespace selvage
