#include "core/shape/trim_region.h"

#include "core/base/roots.h"

namespace selvage {
namespace {

/// Samples of a trim, with the turning points of v among them.
std::vector<double> monotoneCuts(const Trim& trim) {
    const auto slope = [&](double t) {
        const CurveJet<2> jet = trim.curve->evaluate(t);
        return ValueAndSlope{jet.d1.y(), jet.d2.y()};
    };
    std::vector<double> cuts;
    double previousSlope = 0;
    for (const double t : subdivided(breaksWithin(trim.curve->breaks(), trim.range), 8)) {
        const double here = slope(t).value;
        if (previousSlope * here < 0) {
            const Interval piece{cuts.back(), t};
            cuts.push_back(findRoot(slope, here > 0 ? piece : piece.reversed(), piece.at(0.5)));
        }
        cuts.push_back(t);
        previousSlope = here;
    }
    return cuts;
}

} // namespace

TrimRegion::TrimRegion(const Face& face) {
    for (const Loop& loop : face.loops) {
        Vec2 previous = loop.back().curve->evaluate(loop.back().range.to).value;
        for (const Trim& trim : loop) {
            const std::vector<double> cuts = monotoneCuts(trim);
            for (int i = 0; i < count(cuts); ++i) {
                const Vec2 next = trim.curve->evaluate(cuts[i]).value;
                if (next.y() != previous.y()) {
                    stretches_.push_back({i > 0 ? trim.curve.get() : nullptr,
                                          {cuts[std::max(i - 1, 0)], cuts[i]},
                                          {previous, next}});
                }
                previous = next;
            }
        }
    }
}

bool TrimRegion::passesRightOf(const Stretch& stretch, const Vec2& uv) {
    const Interval heights{stretch.chord.from.y(), stretch.chord.to.y()};
    const double share = heights.fraction(uv.y());
    const double chordU = std::lerp(stretch.chord.from.x(), stretch.chord.to.x(), share);
    if (stretch.curve == nullptr) {
        return chordU > uv.x();
    }
    const auto above = [&](double t) {
        const CurveJet<2> jet = stretch.curve->evaluate(t);
        return ValueAndSlope{jet.value.y() - uv.y(), jet.d1.y()};
    };
    const double t =
        findRoot(above, heights.length() > 0 ? stretch.range : stretch.range.reversed(),
                 stretch.range.at(share));
    return stretch.curve->evaluate(t).value.x() > uv.x();
}

bool TrimRegion::contains(const Vec2& uv) const {
    bool inside = false;
    for (const Stretch& stretch : stretches_) {
        if ((stretch.chord.from.y() > uv.y()) != (stretch.chord.to.y() > uv.y()) &&
            passesRightOf(stretch, uv)) {
            inside = !inside;
        }
    }
    return inside;
}

} // namespace selvage
