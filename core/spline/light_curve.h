#pragma once

#include "core/spline/knot_spacing.h"
#include "core/spline/nurbs_curve.h"

#include <functional>

namespace selvage {

/// A point of a curve that is being fitted. The spline may miss it by d if d' * gauge * d <= 1.
template <int Dim>
struct GaugedPoint {
    Vec<Dim> point;
    Eigen::Matrix<double, Dim, Dim> gauge;
};

/// The inner `breaks`, which ascend, at which a curve's velocity jumps.
KnotSpacing::Kinks kinksAmong(const std::vector<double>& breaks,
                              const std::function<Vec3(double t)>& velocityAt);

/// A quintic with the curve's parameter and ends, and with few knots. `probes` ascend from end to
/// end, and are dense enough to show every detail. It gives up at about a thousand spans.
template <int Dim>
NurbsCurve<Dim> fitLightly(const std::function<GaugedPoint<Dim>(double t)>& curve,
                           const std::vector<double>& probes, const KnotSpacing::Kinks& kinks);

} // namespace selvage
