#pragma once

#include "core/spline/row_spline.h"

#include <functional>

namespace selvage {

/// The spline that passes through each row at its parameter, of `degree` or as high as they allow.
/// A closed one has an odd degree, and one more parameter, at which it is back at its first row.
RowSpline interpolateRows(const std::vector<double>& parameters, const Eigen::MatrixXd& rows,
                          int degree, bool closed);

/// From 0 to 1, in steps like the mean distances between the rows' points, or with `exponent` 0.5
/// their square roots. Throws an Error if two neighbouring rows coincide.
std::vector<double> chordParameters(const Eigen::MatrixXd& rows, bool closed, double exponent = 1);

/// A clamped basis of at least degree 5 that holds the splines of `basis`, and functions that have
/// `lost` derivatives fewer at its knots.
Basis roomyBasis(const Basis& basis, int lost);

/// Interpolates over `basis`, and halves spans until each point is within `tolerance`.
/// Throws a PlacedError where that is out of reach.
RowSpline fitRows(const std::function<Row(double)>& exact, Basis basis, double tolerance);

/// The same in two directions, for homogeneous points. Only places that are `wanted` are measured.
NurbsSurface fitSurface(const std::function<Vec4(const Vec2&)>& exact, std::array<Basis, 2> bases,
                        double tolerance, const std::function<bool(const Vec2&)>& wanted);

} // namespace selvage
