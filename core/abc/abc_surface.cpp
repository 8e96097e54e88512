#include "core/abc/abc_surface.h"

namespace selvage {
namespace {

/// Within a millionth of the width from a corner, the blend's derivatives would only magnify
/// round-off, so the nearest ribbon stands alone.
constexpr double cornerRemoteness = 1e-24;

ScalarJet scaled(double factor, const ScalarJet& x) {
    return chain(factor * x.value, factor, 0, x);
}

ScalarJet fourthPower(const ScalarJet& x) {
    const double squared = square(x.value);
    return chain(square(squared), 4 * squared * x.value, 12 * squared, x);
}

/// (1 - x)^3, which reaches zero with its first two derivatives.
ScalarJet fade(const ScalarJet& x) {
    const double rest = 1 - x.value;
    return chain(rest * rest * rest, -3 * rest * rest, 6 * rest, x);
}

/// How far `x` lies beyond the nearer end of a side, signed.
ScalarJet beyondEnds(ScalarJet x, double length) {
    if (x.value >= 0 && x.value <= length) {
        return constantJet(0);
    }
    x.value -= std::clamp(x.value, 0.0, length);
    return x;
}

} // namespace

SurfaceJet AbcSurface::evaluate(const Vec2& uv) const {
    // Ribbons are merged into the mean one by one. Keeping the inverse of the weight so far, and
    // blending differences, avoids all division by the weights' zeros.
    SurfaceJet mean = base_.evaluate(uv);
    ScalarJet inverseWeight = constantJet(1 / baseWeight);
    for (const AbcSide& side : sides_) {
        const ScalarJet beyond = beyondEnds(side.kappa.x(uv), side.kappa.length());
        if (std::abs(beyond.value) >= side.kappa.overhang()) {
            continue;
        }
        const auto [p, q] = side.kappa.evaluate(uv);
        if (std::abs(q.value) >= side.width()) {
            continue;
        }

        const ScalarJet across = scaled(1 / side.width(), q);
        const ScalarJet remoteness =
            fourthPower(across) + fourthPower(scaled(1 / side.width(), beyond));
        const ScalarJet cutOff =
            fade(across * across) * fade(fourthPower(scaled(1 / side.kappa.overhang(), beyond)));
        const ScalarJet claim = cutOff * inverseWeight;
        const ScalarJet total = claim + remoteness;
        const SurfaceJet ribbon = chain(side.ribbon.evaluate({p.value, q.value}), p, q);
        if (total.value > cornerRemoteness) {
            mean = mean + (claim / total) * (ribbon - mean);
            inverseWeight = inverseWeight * (remoteness / total);
        } else if (remoteness.value < claim.value) {
            mean = ribbon;
            inverseWeight = remoteness;
        }
    }
    return mean;
}

} // namespace selvage
