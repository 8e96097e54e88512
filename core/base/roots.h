#pragma once

#include "core/base/linear.h"

namespace selvage {

struct ValueAndSlope {
    double value;
    double slope;
};

/// The zero of a function that is negative at `bracket.from` and positive at `bracket.to`, by
/// Newton's method with bisection as a safeguard. Without a zero it ends at the nearer bound.
template <class Function>
double findRoot(const Function& function, Interval bracket, double guess) {
    const double resolution = 4e-16 * std::max(std::abs(bracket.from), std::abs(bracket.to));
    const double converged = std::max(resolution, 1e-10 * std::abs(bracket.length()));
    double t = bracket.clamp(guess);
    for (int iteration = 0; iteration < 64; ++iteration) {
        const ValueAndSlope here = function(t);
        if (here.value == 0) {
            break;
        }
        (here.value < 0 ? bracket.from : bracket.to) = t;
        const double next = t - here.value / here.slope;
        // Convergence is quadratic, so the step after a tiny one would be below round-off.
        if (std::abs(next - t) <= converged) {
            return bracket.clamp(next);
        }
        if (std::abs(bracket.length()) <= resolution) {
            break;
        }
        t = next > bracket.low() && next < bracket.high() ? next : bracket.at(0.5);
    }
    return t;
}

} // namespace selvage
