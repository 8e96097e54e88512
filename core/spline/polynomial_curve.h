#pragma once

#include "core/spline/basis.h"
#include "core/spline/curve.h"

namespace selvage {

/// Turns Bezier points into the coefficients of 1, s, s^2, ... for s from -1 to 1, in place.
/// It works through differences, which keeps high degrees accurate.
void bezierToPowers(std::span<Vec4> points);

/// A piecewise polynomial with four components, each span in powers of a parameter that runs from
/// -1 to 1 over it. This is the form in which the CPU and the shaders evaluate curves.
class PolynomialCurve {
public:
    using Piece = std::vector<Vec4>;

    /// One piece for each span; their degrees may differ.
    PolynomialCurve(std::vector<double> breaks, const std::vector<Piece>& pieces);
    PolynomialCurve(const Basis& basis, std::span<const Vec4> controlPoints);

    CurveJet<4> evaluate(double t) const;

    int degree() const { return degree_; }
    const std::vector<double>& breaks() const { return breaks_; }
    std::span<const Vec4> piece(int span) const {
        const std::size_t order = degree_ + 1;
        return std::span(coefficients_).subspan(span * order, order);
    }
    /// The curve in powers of a parameter from -1 to 1 over `range`, which lies within one span.
    Piece pieceOver(Interval range) const;

private:
    std::vector<double> breaks_;
    int degree_ = 0;
    std::vector<Vec4> coefficients_;
};

} // namespace selvage
