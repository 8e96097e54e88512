#include "core/spline/descent.h"

#include <Eigen/LU>

namespace selvage {
namespace {

/// Newton's step for half the squared distance, with parameters at a bound held there.
Vec2 newtonStep(const SurfaceJet& jet, const Vec3& offset, const Vec2& uv, const Box2& domain) {
    Vec2 gradient(offset.dot(jet.du), offset.dot(jet.dv));
    Mat2 metric;
    metric << jet.du.squaredNorm(), jet.du.dot(jet.dv), jet.du.dot(jet.dv), jet.dv.squaredNorm();
    Mat2 bending;
    bending << offset.dot(jet.duu), offset.dot(jet.duv), offset.dot(jet.duv), offset.dot(jet.dvv);
    const Vec2 squaredSizes = domain.sizes().cwiseAbs2();
    metric.diagonal() += 1e-14 * metric.diagonal().dot(squaredSizes) * squaredSizes.cwiseInverse();
    for (const Direction d : {U, V}) {
        if ((uv[d] <= domain.min()[d] && gradient[d] > 0) ||
            (uv[d] >= domain.max()[d] && gradient[d] < 0)) {
            gradient[d] = bending(d, d) = 0;
            metric(0, 1) = metric(1, 0) = bending(0, 1) = bending(1, 0) = 0;
        }
    }
    // Beyond a centre of curvature the Hessian is indefinite; more of the metric mends that.
    Mat2 hessian = metric + bending;
    for (double damping = 1; damping < 1e12 && !(hessian(0, 0) > 0 && hessian.determinant() > 0);) {
        damping *= 2;
        hessian = damping * metric + bending;
    }
    return -hessian.inverse() * gradient;
}

template <int Dim>
double nearestOn(const Curve<Dim>& curve, const Vec<Dim>& target) {
    const auto jetAt = [&](double t) { return curve.evaluate(t); };
    const std::vector<double> seeds = subdivided(curve.breaks(), 16);
    std::pair<double, double> best{infinity, 0};
    for (int i = 0; i + 1 < count(seeds); ++i) {
        const Interval piece{seeds[i], seeds[i + 1]};
        const double t = descendOnCurve(jetAt, piece, target, piece.at(0.5));
        best = std::min(best, {(jetAt(t).value - target).norm(), t});
    }
    return best.second;
}

} // namespace

Vec2 descendOnSurface(const Surface& surface, const Vec3& target, const Vec2& start) {
    const Box2 domain = surface.domain();
    const auto clamped = [&](const Vec2& uv) -> Vec2 {
        return uv.cwiseMax(domain.min()).cwiseMin(domain.max());
    };
    const auto relative = [&](const Vec2& step) {
        return step.cwiseQuotient(domain.sizes()).norm();
    };
    Vec2 uv = clamped(start);
    SurfaceJet jet = surface.evaluate(uv);
    for (int iteration = 0; iteration < 50; ++iteration) {
        const Vec3 offset = jet.value - target;
        Vec2 step = newtonStep(jet, offset, uv, domain);
        if (!step.allFinite()) {
            break;
        }
        if (relative(step) < 1e-10) {
            return clamped(uv + step);
        }
        step /= std::max(1.0, 2 * relative(step));
        SurfaceJet trial = surface.evaluate(clamped(uv + step));
        while (relative(step) > 1e-6 &&
               (trial.value - jet.value).dot(trial.value - target + offset) > 0) {
            step /= 2;
            trial = surface.evaluate(clamped(uv + step));
        }
        uv = clamped(uv + step);
        jet = trial;
    }
    return uv;
}

double nearestOnCurve(const Curve3& curve, const Vec3& target) {
    return nearestOn(curve, target);
}

double nearestOnCurve(const Curve2& curve, const Vec2& target) {
    return nearestOn(curve, target);
}

} // namespace selvage
