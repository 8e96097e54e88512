#pragma once

#include "core/spline/nurbs_curve.h"

#include <functional>

namespace selvage {

/// Points of the curve, such that each stretch between two lies within `allowed(hull)` of their
/// chord, where `hull` is a box that holds the stretch. That is proven, not sampled: a Bezier curve
/// with positive weights stays in the convex hull of its control points.
std::vector<Vec3> polylineOf(const NurbsCurve3& curve,
                             const std::function<double(const Box3&)>& allowed);

/// The points of de Boor's construction at `t`, level by level: first the control points that act
/// there, and last the point of the curve. On a Bezier curve it is de Casteljau's.
std::vector<std::vector<Vec3>> deBoorLevels(const NurbsCurve3& curve, double t);

} // namespace selvage
