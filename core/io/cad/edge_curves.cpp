#include "core/io/cad/edge_curves.h"

#include "core/approximate/face_approximation.h"
#include "core/spline/composition.h"
#include "core/spline/crossings.h"
#include "core/spline/descent.h"
#include "core/spline/light_curve.h"

namespace selvage {
namespace {

/// One use of an edge, with the edge's parameter.
struct EdgeUse {
    const NurbsSurface* surface;
    NurbsCurve2 curve;

    Vec3 point(double t) const { return surface->evaluate(curve.evaluate(t).value).value; }
    CurveJet<3> jet(double t) const {
        const CurveJet<2> inDomain = curve.evaluate(t);
        return chain(surface->evaluate(inDomain.value), inDomain);
    }
    std::vector<double> breaks() const {
        return breaksAcrossGrid(curve, {0, 1}, surface->breaks(U), surface->breaks(V));
    }
};

KnotSpacing::Kinks kinksOf(const EdgeUse& use) {
    return kinksAmong(use.breaks(), [&](double t) { return use.jet(t).d1; });
}

NurbsCurve3 curveInSpace(const EdgeUse& use, const std::vector<double>& probes, double tolerance) {
    if (auto exact = compose(*use.surface, use.curve, {0, 1}, ordinaryDegree)) {
        return std::move(*exact);
    }
    const Mat3 gauge = Mat3::Identity() / square(tolerance);
    return fitLightly<3>([&](double t) { return GaugedPoint<3>{use.point(t), gauge}; }, probes,
                         kinksOf(use));
}

/// A STEP reader finds an edge's range by projecting its vertices onto its curve. If a closed
/// edge's curve is open by more than round-off, both land on one end, and it has to guess.
NurbsCurve3 closedAt(const NurbsCurve3& curve, const Vec3& vertex) {
    ControlPoints<3> control = curve.control();
    control.points.front() = control.points.back() = vertex;
    return {curve.basis(), std::move(control)};
}

/// Finds, for a parameter of the leader, the nearest place on another use of its edge.
class Follower {
public:
    Follower(const EdgeUse& leader, const EdgeUse& own, const std::vector<double>& probes)
        : leader_(leader), own_(own), probes_(probes),
          endOffsets_{own.point(0) - leader.point(0), own.point(1) - leader.point(1)},
          ownProbes_(subdivided(own.breaks(), 8)) {
        // Marching keeps to the right end of a closed edge.
        matches_.push_back(0);
        for (int i = 1; i + 1 < count(probes); ++i) {
            matches_.push_back(nextMatch(targetAt(probes[i]), matches_.back()));
            gap_ = std::max(gap_, (own.point(matches_.back()) - leader.point(probes[i])).norm());
        }
        matches_.push_back(1);
    }

    double gap() const { return gap_; }

    Vec2 uvAt(double t) const {
        if (t <= 0 || t >= 1) {
            return own_.curve.evaluate(t).value;
        }
        const int i = spanAt(probes_, t);
        const Interval bracket{matches_[i], matches_[i + 1]};
        const double guess = bracket.at(Interval{probes_[i], probes_[i + 1]}.fraction(t));
        return own_.curve.evaluate(descend(targetAt(t), bracket, guess)).value;
    }

private:
    /// Shifted so that the ends match: the loops must close in the domain, whatever the gap.
    Vec3 targetAt(double t) const {
        return leader_.point(t) + (1 - t) * endOffsets_[0] + t * endOffsets_[1];
    }

    double descend(const Vec3& target, Interval range, double start) const {
        if (range.length() < 1e-9) {
            return start;
        }
        return descendOnCurve([&](double t) { return own_.jet(t); }, range, target, start);
    }

    double nextMatch(const Vec3& target, double previous) const {
        const auto distanceAt = [&](double t) { return (own_.point(t) - target).norm(); };
        double best = previous;
        auto next = std::ranges::upper_bound(ownProbes_, previous + 1e-6);
        for (; next != ownProbes_.end() && distanceAt(*next) <= distanceAt(best); ++next) {
            best = *next;
        }
        const Interval range{previous, next == ownProbes_.end() ? 1 : *next};
        // A curve may start at rest, and from there no descent moves.
        return descend(target, range, std::lerp(best, range.at(0.5), 0.1));
    }

    const EdgeUse& leader_;
    const EdgeUse& own_;
    const std::vector<double>& probes_;
    std::array<Vec3, 2> endOffsets_;
    std::vector<double> ownProbes_;
    std::vector<double> matches_; ///< The own parameter for each of the leader's probes.
    double gap_ = 0;
};

double farthestApart(const EdgeUse& first, const EdgeUse& second,
                     const std::vector<double>& probes) {
    double apart = 0;
    for (const double t : probes) {
        apart = std::max(apart, (second.point(t) - first.point(t)).norm());
    }
    return apart;
}

NurbsCurve2 curveInStep(const EdgeUse& leader, const EdgeUse& own,
                        const std::vector<double>& probes, double tolerance) {
    const double apart = farthestApart(leader, own, probes);
    if (apart <= tolerance) {
        return own.curve;
    }
    const Follower follower(leader, own, probes);
    if (apart <= 1.2 * follower.gap()) {
        return own.curve;
    }
    const double allowed = std::max(tolerance, follower.gap() / 20);
    // Near a pole, a small distance in space may still be far astray in the domain.
    const Mat2 inDomain =
        (1e-4 * own.surface->domain().sizes()).cwiseAbs2().cwiseInverse().asDiagonal();
    const auto pointAt = [&](double t) {
        const Vec2 uv = follower.uvAt(t);
        const Mat32 move = jacobianOf(own.surface->evaluate(uv)) / allowed;
        return GaugedPoint<2>{uv, move.transpose() * move + inDomain};
    };
    return fitLightly<2>(pointAt, probes, kinksOf(leader));
}

std::vector<double> probesBetween(const std::vector<double>& breaks) {
    return subdivided(breaks, std::max(7, roundUp(ratio(64, count(breaks) - 1))));
}

} // namespace

NurbsCurve2 unitStretch(const Curve2& curve, Interval range) {
    // A knot just inside an end would leave a span too short for other systems.
    const double reach = 1e-9 * std::abs(range.length());
    for (const double t : curve.breaks()) {
        for (double* end : {&range.from, &range.to}) {
            *end = std::abs(t - *end) < reach ? t : *end;
        }
    }
    const NurbsCurve2 part = dynamic_cast<const NurbsCurve2&>(curve).part(range);
    const bool backwards = range.length() < 0;
    const Interval domain = backwards ? part.domain().reversed() : part.domain();
    std::vector<double> knots = part.basis().knots();
    for (double& knot : knots) {
        knot = std::abs(domain.fraction(knot));
    }
    ControlPoints<2> control = part.control();
    if (backwards) {
        std::ranges::reverse(knots);
        std::ranges::reverse(control.points);
        std::ranges::reverse(control.weights);
    }
    return {Basis(part.basis().degree(), std::move(knots)), std::move(control)};
}

EdgeCurves edgeCurves(const Model& model, const Edge& edge, const Vec3& start, double tolerance) {
    std::vector<EdgeUse> uses;
    uses.reserve(edge.uses.size());
    for (const TrimRef ref : edge.uses) {
        uses.push_back({&dynamic_cast<const NurbsSurface&>(*model.faces()[ref.face]->surface),
                        unitStretch(*model.trim(ref).curve, model.rangeAlongEdge(ref))});
    }
    // The simplest use is the likeliest to give an exact curve.
    const EdgeUse& leader = *std::ranges::min_element(uses, {}, [](const EdgeUse& use) {
        return use.curve.basis().degree() * count(use.breaks());
    });
    const std::vector<double> probes = probesBetween(leader.breaks());
    std::vector<EdgeUse> usesInStep;
    double gap = 0;
    for (const EdgeUse& use : uses) {
        const EdgeUse& inStep =
            usesInStep.emplace_back(use.surface, curveInStep(leader, use, probes, tolerance));
        gap = std::max(gap, farthestApart(leader, inStep, probes));
    }
    EdgeCurves curves{curveInSpace(leader, probes, std::max(tolerance, gap / 10))};
    if (edge.vertices[0] == edge.vertices[1]) {
        curves.inSpace = closedAt(curves.inSpace, start);
    }
    for (const EdgeUse& use : usesInStep) {
        for (const auto& breaks : {use.breaks(), curves.inSpace.breaks()}) {
            for (const double t : probesBetween(breaks)) {
                curves.deviation = std::max(
                    curves.deviation, (use.point(t) - curves.inSpace.evaluate(t).value).norm());
            }
        }
        curves.inDomains.push_back(use.curve);
    }
    return curves;
}

} // namespace selvage
