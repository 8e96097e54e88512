#pragma once

#include "core/spline/nurbs_curve.h"

namespace selvage {

/// Turns and, if both are closed, restarts `curve` so that it runs most like `previous`.
/// Closed sections that stand round a bend are compared as if it were straight.
NurbsCurve3 alignedWith(const NurbsCurve3& previous, const NurbsCurve3& curve);

} // namespace selvage
