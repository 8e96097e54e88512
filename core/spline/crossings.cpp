#include "core/spline/crossings.h"

#include "core/base/roots.h"

namespace selvage {
namespace {

/// Adds the parameters in `piece` at which the curve crosses inner `lines` of one direction.
void addCrossings(const Curve2& curve, Interval piece, int direction,
                  const std::vector<double>& lines, std::vector<double>& crossings) {
    const Interval swept{curve.evaluate(piece.from).value[direction],
                         curve.evaluate(piece.to).value[direction]};
    // A curve that runs along a line wavers across it by round-off.
    if (std::abs(swept.length()) < 1e-9 * (lines.back() - lines.front())) {
        return;
    }
    for (int i = spanAt(lines, swept.low()) + 1; i <= spanAt(lines, swept.high()); ++i) {
        const auto beyondLine = [&](double t) {
            const CurveJet<2> jet = curve.evaluate(t);
            return ValueAndSlope{jet.value[direction] - lines[i], jet.d1[direction]};
        };
        crossings.push_back(findRoot(beyondLine, swept.length() > 0 ? piece : piece.reversed(),
                                     piece.at(swept.fraction(lines[i]))));
    }
}

} // namespace

std::vector<double> breaksAcrossGrid(const Curve2& curve, Interval range,
                                     const std::vector<double>& us, const std::vector<double>& vs) {
    std::vector<double> all = breaksWithin(curve.breaks(), range);
    if (us.size() == 2 && vs.size() == 2) {
        return all;
    }
    const std::vector<double> pieces = subdivided(all, count(all) > 8 ? 1 : 4);
    for (int i = 0; i + 1 < count(pieces); ++i) {
        addCrossings(curve, {pieces[i], pieces[i + 1]}, 0, us, all);
        addCrossings(curve, {pieces[i], pieces[i + 1]}, 1, vs, all);
    }
    std::ranges::sort(all);
    return breaksWithin(all, range);
}

} // namespace selvage
