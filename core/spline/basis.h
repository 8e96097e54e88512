#pragma once

#include "core/base/linear.h"

#include <span>
#include <vector>

namespace selvage {

inline constexpr int maxDegree = 40;

/// The B-splines that are not zero at one parameter.
struct BasisValues {
    int first = 0; ///< Index of the B-spline in column 0.
    /// Row k holds the k-th derivatives.
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor, 4, maxDegree + 1> rows;
};

/// The B-splines of one degree over one knot vector, clamped or not.
class Basis {
public:
    /// Throws an Error that says what is wrong with an invalid degree or knot vector.
    Basis(int degree, std::vector<double> knots);

    /// Clamped, with simple knots at the inner `breaks`.
    static Basis clamped(int degree, const std::vector<double>& breaks);
    static Basis uniform(int degree, int spans, Interval domain = {});
    static Basis bezier(int degree) { return uniform(degree, 1); }

    int degree() const { return degree_; }
    int size() const { return count(knots_) - degree_ - 1; }
    const std::vector<double>& knots() const { return knots_; }
    /// The distinct knots of the domain.
    const std::vector<double>& breaks() const { return breaks_; }
    int spans() const { return count(breaks_) - 1; }
    Interval domain() const { return {breaks_.front(), breaks_.back()}; }

    /// Index of the first of the degree + 1 B-splines that act on a range within one span.
    int firstOn(Interval range) const;
    Interval span(int index) const { return {breaks_[index], breaks_[index + 1]}; }

    /// Where B-spline `i` acts most: with these as coefficients, the spline is the identity.
    double greville(int i) const;

    /// Derivatives up to `order`, which is at most 3.
    BasisValues evaluate(double t, int order) const;

    /// Turns the degree + 1 coefficients that act on `range`, which lies within one span, into its
    /// Bezier points, in place.
    void toBezier(Interval range, std::span<Vec4> points) const;

    /// The breaks, with spans of high degree cut further: powers lose accuracy over a long one.
    std::vector<double> cells() const;

    /// The basis with one more knot at `t`, which lies in the domain.
    Basis withKnot(double t) const;
    /// The coefficients over `withKnot(t)` of the same function (Boehm's algorithm).
    std::vector<Vec4> insertKnot(double t, std::span<const Vec4> points) const;

    bool operator==(const Basis&) const = default;

private:
    int degree_;
    std::vector<double> knots_;
    std::vector<double> breaks_;
    std::vector<int> firstOnSpan_;
};

} // namespace selvage
