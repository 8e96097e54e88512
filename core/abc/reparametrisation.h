#pragma once

#include "core/fill/side_graph.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// The map kappa = (p, q) from an ABC-surface's domain to one ribbon's parameters. With x along
/// the side's chord and y square to it, p = P(x) and q = y - G(x) for fitted splines P and G.
/// So the map is regular wherever P' > 0, its level sets of p are straight, and the side itself,
/// q = 0, is an ordinary spline curve.
class Reparametrisation {
public:
    struct Coordinates {
        ScalarJet p;
        ScalarJet q;
    };

    /// The map holds for x up to `overhang` beyond each end of the side, or less if it must.
    Reparametrisation(const FlatSide& side, double overhang);

    const Vec2& origin() const { return side_.origin; }
    const Vec2& axis() const { return side_.axis; }
    double length() const { return side_.basis.domain().to; }
    double overhang() const { return -graphs_.breaks().front(); }
    /// (P, G, 0, 0) as functions of x.
    const PolynomialCurve& graphs() const { return graphs_; }

    ScalarJet x(const Vec2& uv) const {
        return {side_.axis.dot(uv - side_.origin), side_.axis.x(), side_.axis.y(), 0, 0, 0};
    }
    Coordinates evaluate(const Vec2& uv) const;

    double pAt(double x) const { return graphs_.evaluate(x).value.x(); }
    /// The inverse of `pAt`, within the overhangs.
    double xAt(double p) const;
    /// The curve q = 0 in the domain, at `x`.
    CurveJet<2> sideAt(double x) const;
    /// The side from corner to corner, with x as its parameter.
    NurbsCurve2 side() const;

    /// Moves the side in the domain, as by the period of a closed surface.
    void shift(const Vec2& offset) { side_.origin += offset; }

private:
    SideGraph side_;
    PolynomialCurve graphs_;
};

} // namespace selvage
