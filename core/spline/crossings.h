#pragma once

#include "core/spline/curve.h"

namespace selvage {

/// The curve's own breaks within `range`, and where it crosses the inner lines of a grid, in the
/// direction of `range` and with its ends. `us` and `vs` ascend.
std::vector<double> breaksAcrossGrid(const Curve2& curve, Interval range,
                                     const std::vector<double>& us, const std::vector<double>& vs);

} // namespace selvage
