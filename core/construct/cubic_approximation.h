#pragma once

#include "core/spline/nurbs_curve.h"

namespace selvage {

/// A tangent-continuous cubic spline within `tolerance` of the curve, with its corners: Section
/// VIII of Lasser & Bonneau. Each piece keeps the curve's end tangents, and fits the lengths of its
/// two handles by least squares, with `corrections` rounds of parameter correction.
NurbsCurve3 cubicApproximation(const Curve3& curve, double tolerance, int corrections = 30);

} // namespace selvage
