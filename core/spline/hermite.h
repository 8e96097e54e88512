#pragma once

#include "core/spline/nurbs_curve.h"

#include <functional>

namespace selvage {

/// A curve to approximate: its jet at `t`, by the formula that holds on the span `piece`.
template <int Dim>
using PiecewiseJet = std::function<CurveJet<Dim>(double t, Interval piece)>;

/// A quintic spline with the same parameter, within `tolerance` in each coordinate. It matches two
/// derivatives at its knots, so it is as smooth as the curve, which is smooth between `breaks`.
template <int Dim>
NurbsCurve<Dim> approximateByHermite(const PiecewiseJet<Dim>& curve,
                                     const std::vector<double>& breaks, const Vec<Dim>& tolerance);

} // namespace selvage
