#include "core/abc/weights.h"

namespace selvage {
namespace {

ScalarJet scaled(double factor, const ScalarJet& x) {
    return chain(factor * x.value, factor, 0, x);
}

ScalarJet power(const ScalarJet& x, int order) {
    const double low = order == 4 ? square(x.value) : order == 3 ? x.value : 1;
    return chain(low * square(x.value), order * low * x.value, order * (order - 1) * low, x);
}

/// (1 - x)^3, which reaches zero with its first two derivatives.
ScalarJet fade(const ScalarJet& x) {
    const double rest = 1 - x.value;
    return chain(rest * rest * rest, -3 * rest * rest, 6 * rest, x);
}

/// (1 - (1 - x)^3) / 2, which levels off at x = 1; expanded, to stay accurate near 0.
ScalarJet levelled(const ScalarJet& x) {
    const double s = x.value;
    return chain(s * (1.5 - s * (1.5 - s / 2)), 1.5 * square(1 - s), 3 * (s - 1), x);
}

} // namespace

SideWeight::Ratio SideWeight::at(const ScalarJet& q, const ScalarJet& beyond) const {
    const ScalarJet across = scaled((q.value < 0 ? -1 : 1) / width, q);
    if (kind == Weights::Plain) {
        return {constantJet(1), power(across, order)};
    }
    Ratio weight{fade(power(across, 2)),
                 power(kind == Weights::Plateau ? levelled(across) : across, order)};
    if (beyond.value != 0) {
        weight.cutOff = weight.cutOff * fade(power(scaled(1 / overhang, beyond), 4));
        if (kind == Weights::Local) {
            weight.remoteness = weight.remoteness + power(scaled(1 / width, beyond), 4);
        }
    }
    return weight;
}

} // namespace selvage
