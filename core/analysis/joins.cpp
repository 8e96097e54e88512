#include "core/analysis/joins.h"

#include "core/base/parallel.h"
#include "core/base/search.h"

namespace selvage {
namespace {

/// The ends are approached but not reached: where neighbours disagree, a corner has no one value.
constexpr double endClearance = 1e-8;
constexpr int fewestSamples = 48;

class JoinProbe {
public:
    JoinProbe(const Model& model, TrimRef first, TrimRef second, bool sameSide)
        : leader_(model.path(first)), follower_(model.path(second)), sameSide_(sameSide),
          range_{leader_.range().at(endClearance), leader_.range().at(1 - endClearance)} {}

    double largestCurvature() const { return largestCurvature_; }

    JoinError at(double t) {
        const LocalShape a = leader_.shape(range_.clamp(t));
        LocalShape b = follower_.path().shape(follower_.nearest(a.point));
        if (!sameSide_) {
            b = b.flipped();
        }
        largestCurvature_ = std::max({largestCurvature_, tightness(a), tightness(b)});
        return {(a.point - b.point).norm(), degrees(angleBetween(a.normal, b.normal)),
                curvatureDifference(a, b)};
    }

    /// The leader's own samples, and those beside the follower's if that has more knots.
    std::vector<double> samples() const {
        std::vector<double> ts = leader_.samples(fewestSamples);
        if (count(follower_.path().breaks()) > 2) {
            const SampledPath leader(leader_);
            for (const Vec3& point : follower_.points()) {
                ts.push_back(leader.nearest(point));
            }
        }
        std::ranges::sort(ts);
        return breaksWithin(ts, leader_.range());
    }
    Vec3 pointAt(double t) const { return leader_.point(range_.clamp(t)); }

private:
    TrimPath leader_;
    SampledPath follower_;
    bool sameSide_;
    Interval range_;
    double largestCurvature_ = 0;
};

Join searchAlong(const Model& model, TrimRef first, TrimRef second, bool sameSide) {
    JoinProbe probe(model, first, second, sameSide);
    const std::vector<double> ts = probe.samples();
    std::vector<JoinError> errors(ts.size());
    std::ranges::transform(ts, errors.begin(), [&](double t) { return probe.at(t); });
    Join join{{first.face, second.face}, model.trim(first).edge};
    for (int k = 0; k < count(joinMeasures); ++k) {
        const auto measure = joinMeasures[k];
        std::vector<double> values(ts.size());
        std::ranges::transform(errors, values.begin(), measure);
        std::pair worst(0.0, ts[ts.size() / 2]);
        for (const int i : highestPeaks(values, 3)) {
            worst = std::max(worst, {values[i], ts[i]});
            if (values[i] > std::max(0.5 * worst.first, 1e-11)) { // Round-off has no peaks to find.
                const double t =
                    peakWithin([&](double at) { return probe.at(at).*measure; },
                               {ts[std::max(i - 1, 0)], ts[std::min(i + 1, count(ts) - 1)]}, 14);
                worst = std::max(worst, {probe.at(t).*measure, t});
            }
        }
        join.error.*measure = worst.first;
        join.places[k] = probe.pointAt(worst.second);
    }
    join.largestCurvature = probe.largestCurvature();
    return join;
}

} // namespace

bool JoinTolerance::accepts(const Join& join, Continuity continuity) const {
    return join.error.gap <= gap && (continuity < Continuity::G1 || join.error.angle <= angle) &&
           (continuity < Continuity::G2 ||
            join.error.curvature <=
                std::max(flatCurvature, relativeCurvature * join.largestCurvature));
}

int JoinTolerance::classOf(const Join& join) const {
    return static_cast<int>(
        std::ranges::count_if(std::array{Continuity::G0, Continuity::G1, Continuity::G2},
                              [&](Continuity continuity) { return accepts(join, continuity); }));
}

Join measureJoin(const Model& model, TrimRef first, TrimRef second) {
    return searchAlong(model, first, second,
                       model.trim(first).reversed != model.trim(second).reversed);
}

JoinError measureOverlap(const Model& model, TrimRef first, TrimRef second) {
    return searchAlong(model, first, second, true).error;
}

std::vector<std::array<TrimRef, 2>> joinedTrims(const Model& model, int face) {
    std::vector<std::array<TrimRef, 2>> pairs;
    for (const Edge& edge : model.edges()) {
        for (int i = 1; i < count(edge.uses); ++i) {
            if (face < 0 || edge.uses[0].face == face || edge.uses[i].face == face) {
                pairs.push_back({edge.uses[0], edge.uses[i]});
            }
        }
    }
    return pairs;
}

std::vector<Join> measureJoins(const Model& model, int face) {
    const std::vector<std::array<TrimRef, 2>> pairs = joinedTrims(model, face);
    std::vector<Join> joins(pairs.size());
    parallelFor(count(pairs),
                [&](int i) { joins[i] = measureJoin(model, pairs[i][0], pairs[i][1]); });
    return joins;
}

} // namespace selvage
