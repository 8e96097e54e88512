#include "core/deform/fairing.h"

#include "core/analysis/line_bending.h"
#include "core/base/parallel.h"
#include "core/deform/response.h"

namespace selvage {
namespace {

/// A net whose nodes are held back, each by its own mass, until the shape stays within the bound.
class Reins {
public:
    Reins(const Net& net, const Leeway& leeway) : assembly_({net}), bound_(leeway.bound) {
        fixed_.resize(assembly_.size());
        moves_.resize(assembly_.size());
        masses_.setOnes(assembly_.size());
        for (int point = 0; point < count(leeway.held); ++point) {
            const int node = assembly_.node(0, point);
            fixed_[node] = fixed_[node] || leeway.held[point];
            moves_[node] = assembly_.functional(
                0, net.stencilAt(net.sharesOf(point).cwiseMax(0).cwiseMin(1)), Vec<6>::UnitX());
        }
    }

    const Assembly& assembly() const { return assembly_; }

    Triples solve(std::vector<Functional> springs, const Triples& changes, double mass) const {
        return Response({fixed_, std::move(springs), mass * masses_}).driftFor(changes);
    }

    /// Returns whether any node had gone too far.
    bool tighten(const Triples& displacement) {
        const Eigen::ArrayXd excess =
            valuesOf(moves_, displacement).rowwise().norm() / (0.95 * bound_);
        masses_.array() *= excess.max(1).min(3).cube();
        return excess.maxCoeff() > 1.02;
    }

    Triples withinBound(const Triples& displacement) const {
        const double moved = assembly_.nets()[0].largestMove(assembly_.partOf(0, displacement));
        return moved > bound_ ? Triples((1 - 1e-9) * bound_ / moved * displacement) : displacement;
    }

private:
    Assembly assembly_;
    double bound_;
    std::vector<bool> fixed_;
    std::vector<Functional> moves_;
    Eigen::VectorXd masses_;
};

Triples smoothedNodes(Reins reins, double strength) {
    const Net& net = reins.assembly().nets()[0];
    const int longest = std::max(net.size(U), net.size(V));
    const int order = longest > 3 ? 3 : 2;
    const std::vector<Functional> springs = reins.assembly().differences(order, Vec2::Ones());
    const Triples positions = reins.assembly().positions();
    Triples changes = -valuesOf(springs, positions);
    // Along a curve they would only even out its parameter, and spend the bound on that.
    for (int i = 0; net.curve() && i < count(springs); ++i) {
        const Eigen::RowVector3d along =
            (positions.row(springs[i].back().first) - positions.row(springs[i].front().first))
                .normalized();
        changes.row(i) -= changes.row(i).dot(along) * along;
    }
    // A wave of this many points is halved.
    const double wave = std::min(2 * longest, 300) * strength;
    const double mass = std::pow(2 * pi / std::max(wave, 0.01), 2 * order);
    Triples displacement = reins.solve(springs, changes, mass);
    for (int round = 0; round < 20 && reins.tighten(displacement); ++round) {
        displacement = reins.solve(springs, changes, mass);
    }
    return reins.withinBound(displacement);
}

/// The jets at a place, and their rates of change with u and v.
template <class T>
using WithRates = std::array<T, 3>;

/// Its square is the place's part of the bending; then its part of the lines' length.
Vec2 bendingAt(const WithRates<JetRows>& jets, const Vec3& axis, double cell) {
    const Vec2 line = silhouetteBendAndRate(
        [&](const Vec2& step) {
            return jetOfRows(jets[0] + step.x() * jets[1] + step.y() * jets[2]);
        },
        axis);
    const double area = cell * jets[0].row(1).cross(jets[0].row(2)).norm();
    // Within one sample's area a line can turn only so far.
    return {line[0] / std::sqrt(1 + square(line[0]) * area) * std::sqrt(line[1] * area),
            line[1] * area};
}

/// The continuous score as a sum of squares, whose variables are moves along the nodes' normals.
class HighlightProblem {
public:
    HighlightProblem(const Assembly& assembly, Vec3 axis)
        : assembly_(&assembly), axis_(std::move(axis)) {
        const Net& net = assembly.nets()[0];
        const TrimRegion region(*net.face());
        const auto cells = [&](Direction d) {
            const int spans = net.basis(d)->spans();
            return spans * std::max(2, roundUp(ratio(30, spans)));
        };
        cell_ = 1.0 / (cells(U) * cells(V));
        for (int i = 0; i < cells(U) * cells(V); ++i) {
            const int row = i / cells(V);
            const Vec2 shares((row + 0.5) / cells(U), (i % cells(V) + 0.5) / cells(V));
            WithRates<Stencil> stencils{net.stencilAt(shares)};
            bool usable = region.contains(net.face()->surface->atShares(shares));
            for (const Direction d : {U, V}) {
                stencils[1 + d] = net.stencilAt(shares + 1e-7 * Vec2::Unit(d));
                stencils[1 + d].factors = (stencils[1 + d].factors - stencils[0].factors) / 1e-7;
                usable = usable && stencils[1 + d].points == stencils[0].points;
            }
            if (usable) {
                samples_.push_back(std::move(stencils));
            }
        }
        normals_.setZero(assembly.size(), 3);
        for (int point = 0; point < count(net.control().points); ++point) {
            normals_.row(assembly.node(0, point)) =
                net.face()
                    ->shapeAt(
                        net.face()->surface->atShares(net.sharesOf(point).cwiseMax(0).cwiseMin(1)))
                    .normal;
        }
    }

    const Triples& normals() const { return normals_; }

    double score(const Triples& displacement) const {
        const Triples points = assembly_->partOf(0, assembly_->positions() + displacement);
        LineBending sums;
        for (const WithRates<Stencil>& sample : samples_) {
            const Vec2 own = bendingAt(jetsOf(sample, points), axis_, cell_);
            sums += {square(own[0]), own[1]};
        }
        return sums.score();
    }

    /// The derivatives of each term, and in the first column how it should change.
    std::pair<std::vector<Functional>, Triples> linearised(const Triples& displacement) const {
        const Triples points = assembly_->partOf(0, assembly_->positions() + displacement);
        const double step = 1e-6 * assembly_->nets()[0].scale();
        std::vector<Functional> slopes(samples_.size());
        Triples changes = Triples::Zero(count(samples_), 3);
        parallelFor(count(samples_), [&](int i) {
            const WithRates<JetRows> jets = jetsOf(samples_[i], points);
            changes(i, 0) = -bendingAt(jets, axis_, cell_)[0];
            for (int k = 0; k < count(samples_[i][0].points); ++k) {
                const int node = assembly_->node(0, samples_[i][0].points[k]);
                WithRates<JetRows> moved = jets;
                for (int part = 0; part < count(moved); ++part) {
                    moved[part] += step * samples_[i][part].factors.col(k) * normals_.row(node);
                }
                slopes[i].emplace_back(node,
                                       (bendingAt(moved, axis_, cell_)[0] + changes(i, 0)) / step);
            }
        });
        return {std::move(slopes), changes};
    }

private:
    static WithRates<JetRows> jetsOf(const WithRates<Stencil>& sample, const Triples& points) {
        const Triples own =
            points(sample[0].points, Eigen::all).rowwise() - points.row(sample[0].points[0]);
        return {sample[0].factors * own, sample[1].factors * own, sample[2].factors * own};
    }

    const Assembly* assembly_;
    Vec3 axis_;
    double cell_ = 0;
    std::vector<WithRates<Stencil>> samples_;
    Triples normals_;
};

/// Levenberg and Marquardt's method.
Triples descended(const HighlightProblem& problem, Reins reins, Triples displacement,
                  Progress& progress) {
    double score = problem.score(displacement);
    double damping = 1e-3;
    constexpr int rounds = 10;
    progress.begin(rounds);
    for (int round = 0; round < rounds && damping < 1e3; ++round) {
        const auto [slopes, changes] = problem.linearised(displacement);
        double typical = 1e-300;
        for (const Functional& slope : slopes) {
            for (const auto& [node, factor] : slope) {
                typical += square(factor) / reins.assembly().size();
            }
        }
        for (int attempt = 0; attempt < 6; ++attempt) {
            const Triples free =
                displacement + reins.solve(slopes, changes, damping * typical).col(0).asDiagonal() *
                                   problem.normals();
            reins.tighten(free);
            const Triples trial = reins.withinBound(free);
            if (const double there = problem.score(trial); there < score) {
                score = there;
                displacement = trial;
                damping /= 4;
                break;
            }
            damping *= 5;
        }
        progress.step();
    }
    return displacement;
}

} // namespace

Triples smoothed(const Net& net, const Leeway& leeway, double strength) {
    const Reins reins(net, leeway);
    return reins.assembly().partOf(0, (strength > 0 ? 1 : 0) * smoothedNodes(reins, strength));
}

Triples withSmoothHighlights(const Net& net, const Leeway& leeway, const Lights& lights,
                             Progress& progress) {
    const Reins reins(net, leeway);
    const HighlightProblem problem(reins.assembly(), lights.frame().col(0));
    // Closed lines round a dent are a hollow of the score, which plain smoothing steps over.
    std::vector<Triples> candidates{Triples::Zero(reins.assembly().size(), 3)};
    for (const double strength : {0.15, 0.3, 0.6, 1.0}) {
        candidates.push_back(smoothedNodes(reins, strength));
    }
    candidates.push_back(
        descended(problem, reins,
                  std::ranges::min(candidates, {},
                                   [&](const Triples& moves) { return problem.score(moves); }),
                  progress));
    std::vector<double> scores(candidates.size());
    parallelFor(count(scores), [&](int i) {
        candidates[i] = reins.assembly().partOf(0, candidates[i]);
        scores[i] =
            silhouetteBending(std::array{net.displaced(candidates[i]).face()}, lights).score();
    });
    return candidates[std::ranges::min_element(scores) - scores.begin()];
}

double continuousScore(const Surface& surface, const Vec3& axis, int samples) {
    LineBending sums;
    for (int i = 0; i < samples * samples; ++i) {
        const int row = i / samples;
        const Vec2 uv = surface.atShares(Vec2(row + 0.5, i % samples + 0.5) / samples);
        const SurfaceJet jet = surface.evaluate(uv);
        const Vec2 line = silhouetteBendAndRate(
            [&](const Vec2& step) { return surface.evaluate(uv + step); }, axis);
        const double length = line[1] * jet.du.cross(jet.dv).norm();
        sums += {square(line[0]) * length, length};
    }
    return sums.score();
}

} // namespace selvage
