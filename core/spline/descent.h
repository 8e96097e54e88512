#pragma once

#include "core/spline/curve.h"
#include "core/spline/surface.h"

namespace selvage {

/// Walks downhill from `start` to a parameter in `range` where the distance to `target` is
/// locally least. `jetAt(t)` gives the curve's CurveJet.
template <int Dim, class JetAt>
double descendOnCurve(const JetAt& jetAt, Interval range, const Vec<Dim>& target, double start) {
    const double extent = std::abs(range.length());
    double t = range.clamp(start);
    CurveJet<Dim> jet = jetAt(t);
    for (int iteration = 0; iteration < 40; ++iteration) {
        const Vec<Dim> offset = jet.value - target;
        const double stiffness =
            std::max(jet.d1.squaredNorm() + offset.dot(jet.d2), 1e-3 * jet.d1.squaredNorm());
        if (!(stiffness > 0)) {
            break;
        }
        double next = range.clamp(t - offset.dot(jet.d1) / stiffness);
        if (std::abs(next - t) < 1e-9 * extent) {
            return next;
        }
        CurveJet<Dim> trial = jetAt(next);
        // Short steps are taken on trust: round-off hides the gain in distance.
        while (std::abs(next - t) > 1e-6 * extent &&
               (trial.value - jet.value).dot(trial.value - target + offset) > 0) {
            next = (t + next) / 2;
            trial = jetAt(next);
        }
        t = next;
        jet = trial;
    }
    return t;
}

/// The same for a surface, staying inside its domain.
Vec2 descendOnSurface(const Surface& surface, const Vec3& target, const Vec2& start);

/// The parameter of the point nearest to `target`, from descents that start along every span.
double nearestOnCurve(const Curve3& curve, const Vec3& target);
double nearestOnCurve(const Curve2& curve, const Vec2& target);

} // namespace selvage
