#pragma once

#include "core/shape/continuity.h"
#include "core/spline/nurbs_curve.h"

#include <optional>

namespace selvage {

/// How many control points a fit has: a count, or as few as come within a tolerance.
struct FitSize {
    int count = 0;
    std::optional<double> within;
};

struct FittedCurve {
    NurbsCurve3 curve;
    double atPoints = 0; ///< The farthest that a given point lies from it.
    double between = 0;  ///< The largest distance, either way, from the line through all of them.
};

/// Throws a PlacedError at a point that repeats the one before it, and an Error if they are too
/// few.
void requireRunOfPoints(std::span<const Vec3> points, int fewest);

/// The largest distance of `from` from `to`.
double farthestAlong(const Curve3& from, const NurbsCurve3& to);
double farthestOfPoints(std::span<const Vec3> points, const NurbsCurve3& curve);

/// Through the first and last of exact points, and near the rest. The line between them is taken
/// to be their cubic spline.
FittedCurve curveNearPoints(std::span<const Vec3> points, FitSize size, int degree, bool rational);

/// A polynomial spline that keeps the ends of a curve.
FittedCurve rebuiltCurve(const NurbsCurve3& curve, FitSize size, int degree, Continuity ends);

} // namespace selvage
