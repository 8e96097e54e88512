#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// Homogeneous points side by side, four numbers each.
using Row = Eigen::RowVectorXd;

inline int pointsIn(const Row& row) {
    return static_cast<int>(row.size() / 4);
}
inline Vec4 homogeneousIn(const Row& row, Eigen::Index point) {
    return row.segment<4>(4 * point);
}
inline Vec3 pointIn(const Row& row, int point) {
    return homogeneousIn(row, point).hnormalized();
}
inline void setPoint(Row& row, Eigen::Index point, const Vec3& place, double weight) {
    row.segment<4>(4 * point) = weight * place.homogeneous();
}

/// A spline whose coefficients are rows of points. It stands for a curve, or for a surface seen
/// along one direction, so that each edit is written once for both.
struct RowSpline {
    Basis basis;
    Eigen::MatrixXd rows; ///< One for each B-spline.

    Interval domain() const { return basis.domain(); }
    /// The derivative of an order up to 3.
    Row at(double t, int order = 0) const;

    // These keep the shape. Those that change the basis give a clamped one.
    RowSpline over(const Basis& finer) const;
    RowSpline part(Interval range) const;
    RowSpline clamped() const { return part(domain()); }
    RowSpline raisedBy(int degrees) const;
    RowSpline reversed() const;
    /// A closed spline, with its seam moved to `t`.
    RowSpline startingAt(double t) const;
    /// With its parameter running over another ascending range.
    RowSpline mappedTo(Interval range) const;
    /// Over a basis of the same degree that differs only in its outer knots: the end spans'
    /// polynomials continue.
    RowSpline continuedOver(const Basis& target) const;

    /// Whether its last rows repeat its first, so that it stays smoothly closed as they move.
    bool periodic() const;
    /// Requires a spline that is as smooth at its seam as a knot repeated this often allows.
    RowSpline madePeriodic(int seamRepeats) const;

    /// The nearest spline with one copy of the inner knot `t` less; the same, if that is possible.
    RowSpline withoutKnot(double t) const;
};

/// The basis that continues the inner knots of `clamped` round and round.
Basis periodicBasis(const Basis& clamped, int seamRepeats = 1);

template <int Dim>
RowSpline rowsOf(const NurbsCurve<Dim>& curve) {
    const std::vector<Vec4> points = curve.control().homogeneous();
    return {curve.basis(),
            Eigen::Map<const Eigen::Matrix4Xd>(points[0].data(), 4, count(points)).transpose()};
}
RowSpline rowsOf(const NurbsSurface& surface, Direction along);

/// These throw an Error if a weight is not positive.
template <int Dim = 3>
NurbsCurve<Dim> asCurve(const RowSpline& spline);
NurbsSurface asSurface(const RowSpline& spline, Direction along, const Basis& across);

/// Turns a curve's control points into one row of a surface, and back.
Row flattened(const RowSpline& curve);
RowSpline unflattened(const Row& row, const Basis& basis);

/// Brings splines onto one clamped basis over `domain`, and returns that.
Basis makeCompatible(std::span<RowSpline> splines, Interval domain = {});

/// `second` begins where `first` ends. Its parameter runs on at the same speed.
RowSpline concatenated(const RowSpline& first, const RowSpline& second);

/// The Bezier spline over 0 to 1 with these values and derivatives at its ends.
RowSpline hermiteSpline(std::span<const Row> start, std::span<const Row> end);

} // namespace selvage
