#include "core/spline/light_curve.h"

#include "core/spline/greville_fit.h"

namespace selvage {
namespace {

template <int Dim>
NurbsCurve<Dim> interpolatedCurve(const std::function<GaugedPoint<Dim>(double)>& curve,
                                  Basis basis) {
    const GrevilleInterpolator interpolator(basis);
    std::vector<Vec4> values(basis.size(), Vec4::Zero());
    for (int i = 0; i < basis.size(); ++i) {
        values[i].head<Dim>() = curve(interpolator.nodes()[i]).point;
    }
    interpolator.solve(values);
    return {std::move(basis), ControlPoints<Dim>::fromHomogeneous(values, false)};
}

} // namespace

KnotSpacing::Kinks kinksAmong(const std::vector<double>& breaks,
                              const std::function<Vec3(double)>& velocityAt) {
    const double length = breaks.back() - breaks.front();
    KnotSpacing::Kinks kinks;
    double last = breaks.front();
    for (int i = 1; i + 1 < count(breaks); ++i) {
        const Vec3 before = velocityAt(breaks[i] - 1e-10 * length);
        const Vec3 after = velocityAt(breaks[i] + 1e-10 * length);
        if ((after - before).norm() > 1e-3 * after.norm() &&
            std::min(breaks[i] - last, breaks.back() - breaks[i]) > 1e-6 * length) {
            last = breaks[i];
            kinks[last] = 0;
        }
    }
    return kinks;
}

template <int Dim>
NurbsCurve<Dim> fitLightly(const std::function<GaugedPoint<Dim>(double)>& curve,
                           const std::vector<double>& probes, const KnotSpacing::Kinks& kinks) {
    constexpr int degree = 5;
    constexpr int mostSpans = 1000;
    constexpr int mostRounds = 30;
    KnotSpacing spacing({probes.front(), probes.back()}, kinks);
    const double shortestSpan = 1e-7 * (probes.back() - probes.front());
    std::vector<GaugedPoint<Dim>> probed;
    probed.reserve(probes.size());
    std::ranges::transform(probes, std::back_inserter(probed), curve);
    bool settling = false;
    for (int round = 0;; ++round) {
        NurbsCurve<Dim> fitted = interpolatedCurve(curve, spacing.basis(degree));
        const auto excessAt = [&](double t, const GaugedPoint<Dim>& exact) {
            const Vec<Dim> miss = fitted.evaluate(t).value - exact.point;
            return std::sqrt(miss.dot(exact.gauge * miss));
        };
        std::vector<double> parts;
        double worst = 0;
        for (int span = 0, next = 0; span < spacing.spans(); ++span) {
            const Interval range = fitted.basis().span(span);
            const int first = next;
            double excess = 0;
            for (; next < count(probes) && probes[next] <= range.to; ++next) {
                excess = std::max(excess, excessAt(probes[next], probed[next]));
            }
            for (int k = 0; k < 3 && next - first < 6; ++k) {
                const double t = range.at(0.2 + 0.3 * k);
                excess = std::max(excess, excessAt(t, curve(t)));
            }
            excess = range.length() > shortestSpan ? excess : 0;
            worst = std::max(worst, excess);
            parts.push_back(
                settling && excess <= 1 ? 1 : std::clamp(std::pow(excess / 0.4, 0.2), 0.7, 4.0));
        }
        if (worst <= 1 || spacing.spans() >= mostSpans || round == mostRounds) {
            return fitted;
        }
        spacing = settling ? spacing.refined(parts) : spacing.respaced(parts);
        settling = settling || worst < 10 || round > 6;
    }
}

template NurbsCurve2 fitLightly(const std::function<GaugedPoint<2>(double)>&,
                                const std::vector<double>&, const KnotSpacing::Kinks&);
template NurbsCurve3 fitLightly(const std::function<GaugedPoint<3>(double)>&,
                                const std::vector<double>&, const KnotSpacing::Kinks&);

} // namespace selvage
