#include "core/analysis/joins.h"

#include "core/base/parallel.h"

namespace selvage {
namespace {

/// The ends are approached but not reached: where neighbours disagree, a corner has no one value.
constexpr double endClearance = 1e-8;
constexpr int fewestSamples = 48;

class JoinProbe {
public:
    JoinProbe(const Model& model, TrimRef first, TrimRef second)
        : leader_(model.path(first)), follower_(model.path(second)),
          sameSide_(model.trim(first).reversed != model.trim(second).reversed),
          range_{leader_.range().at(endClearance), leader_.range().at(1 - endClearance)} {}

    const TrimPath& leader() const { return leader_; }
    double largestCurvature() const { return largestCurvature_; }

    JoinError at(double t) {
        const LocalShape a = leader_.shape(range_.clamp(t));
        LocalShape b = follower_.path().shape(follower_.nearest(a.point));
        if (!sameSide_) {
            b = b.flipped();
        }
        largestCurvature_ = std::max({largestCurvature_, a.principal().cwiseAbs().maxCoeff(),
                                      b.principal().cwiseAbs().maxCoeff()});
        return {(a.point - b.point).norm(), degrees(angleBetween(a.normal, b.normal)),
                curvatureDifference(a, b)};
    }

    /// Golden-section search for the largest of one measure within `bracket`.
    JoinError worstWithin(Interval bracket, double JoinError::* measure) {
        constexpr double golden = std::numbers::phi - 1;
        double inner = bracket.at(golden);
        JoinError worst = at(inner);
        for (int step = 0; step < 14; ++step) {
            const double trial = bracket.at(1 - golden);
            const JoinError there = at(trial);
            if (there.*measure > worst.*measure) {
                bracket.to = std::exchange(inner, trial);
                worst = there;
            } else {
                bracket = {bracket.to, trial};
            }
        }
        return worst;
    }

private:
    TrimPath leader_;
    SampledPath follower_;
    bool sameSide_;
    Interval range_;
    double largestCurvature_ = 0;
};

} // namespace

bool JoinTolerance::accepts(const Join& join, Continuity continuity) const {
    return join.error.gap <= gap && (continuity < Continuity::G1 || join.error.angle <= angle) &&
           (continuity < Continuity::G2 ||
            join.error.curvature <= std::max(1e-6, relativeCurvature * join.largestCurvature));
}

Join measureJoin(const Model& model, TrimRef first, TrimRef second) {
    JoinProbe probe(model, first, second);
    const std::vector<double> ts = probe.leader().samples(fewestSamples);
    std::vector<JoinError> errors;
    errors.reserve(ts.size());
    for (const double t : ts) {
        errors.push_back(probe.at(t));
    }
    JoinError worst;
    for (const auto measure : {&JoinError::gap, &JoinError::angle, &JoinError::curvature}) {
        const auto i =
            static_cast<int>(std::ranges::max_element(errors, {}, measure) - errors.begin());
        worst.include(errors[i]);
        worst.include(probe.worstWithin(
            {ts[std::max(i - 1, 0)], ts[std::min(i + 1, count(ts) - 1)]}, measure));
    }
    return {{first.face, second.face}, model.trim(first).edge, worst, probe.largestCurvature()};
}

std::vector<Join> measureJoins(const Model& model, int face) {
    std::vector<std::array<TrimRef, 2>> pairs;
    for (const Edge& edge : model.edges()) {
        for (int i = 1; i < count(edge.uses); ++i) {
            if (face < 0 || edge.uses[0].face == face || edge.uses[i].face == face) {
                pairs.push_back({edge.uses[0], edge.uses[i]});
            }
        }
    }
    std::vector<Join> joins(pairs.size());
    parallelFor(count(pairs),
                [&](int i) { joins[i] = measureJoin(model, pairs[i][0], pairs[i][1]); });
    return joins;
}

} // namespace selvage
