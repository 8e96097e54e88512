#include "core/abc/abc_surface.h"

#include "core/base/roots.h"

namespace selvage {
namespace {

/// Within a millionth of the width from a corner, the blend's derivatives would only magnify
/// round-off, so the nearest ribbon stands alone. By the order of the weight.
constexpr std::array<double, 5> cornerRemoteness{1, 1e-6, 1e-12, 1e-18, 1e-24};

/// How far `x` lies beyond the nearer end of a side, signed.
ScalarJet beyondEnds(ScalarJet x, double length) {
    if (x.value >= 0 && x.value <= length) {
        return constantJet(0);
    }
    x.value -= std::clamp(x.value, 0.0, length);
    return x;
}

/// Adds where the curve, within `piece`, enters the side's stripe or crosses one of its levels.
void addSideBreaks(const AbcSide& side, std::span<const double> levels, const Curve2& curve,
                   Interval piece, std::vector<double>& found) {
    const auto addCrossing = [&](double level, bool ofQ) {
        const auto excess = [&](double t) {
            const CurveJet<2> at = curve.evaluate(t);
            const ScalarJet f = ofQ ? side.kappa.evaluate(at.value).q : side.kappa.x(at.value);
            return ValueAndSlope{f.value - level, f.first(at.d1)};
        };
        const double before = excess(piece.from).value;
        const double after = excess(piece.to).value;
        if (before * after > 0 || std::abs(after - before) < 1e-9 * side.width()) {
            return;
        }
        const double t = findRoot(excess, after > before ? piece : piece.reversed(), piece.at(0.5));
        const Vec2 uv = curve.evaluate(t).value;
        if (side.weight.reachesAcross(0.999 * side.kappa.evaluate(uv).q.value) &&
            side.weight.reachesAlong(0.999 *
                                     beyondEnds(side.kappa.x(uv), side.kappa.length()).value)) {
            found.push_back(t);
        }
    };
    for (const double level : levels) {
        addCrossing(level, false);
    }
    addCrossing(side.width(), true);
    addCrossing(-side.width(), true);
}

} // namespace

std::vector<double> AbcSide::levels() const {
    std::vector<double> all = kappa.graphs().breaks();
    const Interval reach{all.front(), all.back()};
    for (const double p : ribbon.breaks(U)) {
        all.push_back(kappa.xAt(p));
    }
    std::ranges::sort(all);
    return breaksWithin(all, reach);
}

AbcSurface::AbcSurface(NurbsSurface base, std::vector<AbcSide> sides,
                       std::shared_ptr<const NurbsSurface> cage)
    : base_(std::move(base)), sides_(std::move(sides)), cage_(std::move(cage)) {
    double narrowest = infinity;
    for (const AbcSide& side : sides_) {
        narrowest = std::min(narrowest, side.width());
    }
    for (const Direction d : {U, V}) {
        const double longest = std::max(3 * narrowest, base_.range(d).length() / 16);
        breaks_[d] = subdivided(
            base_.breaks(d), roundUp(base_.range(d).length() / base_.basis(d).spans() / longest));
    }
}

SurfaceJet AbcSurface::evaluate(const Vec2& uv) const {
    // Ribbons are merged into the mean one by one. Keeping the inverse of the weight so far, and
    // blending differences, avoids all division by the weights' zeros.
    SurfaceJet mean = base_.evaluate(uv);
    ScalarJet inverseWeight = constantJet(1 / baseWeight);
    for (const AbcSide& side : sides_) {
        const ScalarJet beyond = beyondEnds(side.kappa.x(uv), side.kappa.length());
        if (!side.weight.reachesAlong(beyond.value)) {
            continue;
        }
        const auto [p, q] = side.kappa.evaluate(uv);
        if (!side.weight.reachesAcross(q.value)) {
            continue;
        }

        const auto [cutOff, remoteness] = side.weight.at(q, beyond);
        const ScalarJet claim = cutOff * inverseWeight;
        const ScalarJet total = claim + remoteness;
        const SurfaceJet ribbon = chain(side.ribbon.evaluate({p.value, q.value}), p, q);
        if (total.value > cornerRemoteness[side.weight.order]) {
            mean = mean + (claim / total) * (ribbon - mean);
            inverseWeight = inverseWeight * (remoteness / total);
        } else if (remoteness.value < claim.value) {
            mean = ribbon;
            inverseWeight = remoteness;
        }
    }
    return mean;
}

ScalarJet AbcSurface::baseShare(const Vec2& uv) const {
    ScalarJet share = constantJet(1);
    for (const AbcSide& side : sides_) {
        const ScalarJet beyond = beyondEnds(side.kappa.x(uv), side.kappa.length());
        if (!side.weight.reachesAlong(beyond.value)) {
            continue;
        }
        if (const ScalarJet q = side.kappa.evaluate(uv).q; side.weight.reachesAcross(q.value)) {
            const auto [cutOff, remoteness] = side.weight.at(q, beyond);
            const ScalarJet total = cutOff * share / constantJet(baseWeight) + remoteness;
            share = total.value > cornerRemoteness[side.weight.order] ? share * (remoteness / total)
                                                                      : constantJet(0);
        }
    }
    return share;
}

std::vector<double> AbcSurface::breaksAlong(const Curve2& curve, Interval range) const {
    std::vector<double> all = base_.breaksAlong(curve, range);
    const std::vector<double> pieces = subdivided(all, 4);
    for (const AbcSide& side : sides_) {
        const std::vector<double> levels = side.levels();
        for (int i = 0; i + 1 < count(pieces); ++i) {
            addSideBreaks(side, levels, curve, {pieces[i], pieces[i + 1]}, all);
        }
    }
    std::ranges::sort(all);
    return breaksWithin(all, range);
}

} // namespace selvage
