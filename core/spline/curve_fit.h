#pragma once

#include "core/spline/nurbs_curve.h"

namespace selvage {

/// The spline over a clamped `basis` that comes nearest to `points` at `parameters` in the sense of
/// least squares, and passes through the first and the last, which belong to the domain's ends.
template <int Dim>
NurbsCurve<Dim> fitCurve(const Basis& basis, std::span<const double> parameters,
                         std::span<const Vec<Dim>> points);

/// Clamped polynomial curves of one degree, each beginning where the last ends, as one curve whose
/// parameter runs on from 0.
NurbsCurve2 joinedEndToEnd(std::span<const NurbsCurve2> curves);

} // namespace selvage
