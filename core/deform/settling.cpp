#include "core/deform/settling.h"

#include "core/base/progress.h"
#include "core/base/search.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace selvage {

/// The derivatives of one row of a condition's miss by its gauges.
struct MissGradient {
    int first;
    Eigen::Matrix<double, Eigen::Dynamic, 3, 0, 12, 3> byGauge;
};

namespace {

/// No control point moves more than this many times as far as the conditions are missed.
constexpr double mostLeverage = 25;

Eigen::VectorXd missesOf(std::span<const Condition> conditions, const Triples& readings) {
    std::vector<double> all;
    for (const Condition& condition : conditions) {
        const Miss miss = condition.miss(readings.middleRows(condition.first, condition.gauges));
        all.insert(all.end(), miss.begin(), miss.end());
    }
    return Eigen::Map<Eigen::VectorXd>(all.data(), count(all));
}

std::vector<MissGradient> gradientsOf(std::span<const Condition> conditions, Triples readings,
                                      double size) {
    const double step = 1e-5 * size;
    std::vector<MissGradient> gradients;
    for (const Condition& condition : conditions) {
        auto own = readings.middleRows(condition.first, condition.gauges);
        const int start = count(gradients);
        for (int k = 0; k < 3 * condition.gauges; ++k) {
            double& reading = own(k / 3, k % 3);
            const double kept = std::exchange(reading, reading + step);
            const Miss above = condition.miss(own);
            reading = kept - step;
            const Miss slope = (above - condition.miss(own)) / (2 * step);
            reading = kept;
            if (k == 0) {
                gradients.resize(start + slope.size(),
                                 {condition.first, Triples::Zero(condition.gauges, 3)});
            }
            for (int row = 0; row < slope.size(); ++row) {
                gradients[start + row].byGauge(k / 3, k % 3) =
                    std::isfinite(slope[row]) ? slope[row] : 0;
            }
        }
    }
    return gradients;
}

double longestOf(const Triples& moves) {
    return std::sqrt(moves.rowwise().squaredNorm().maxCoeff());
}

} // namespace

/// How the misses answer loads along their own gradients.
class Settler::Linearised {
public:
    Linearised(std::vector<MissGradient> gradients, const Response& response)
        : gradients_(std::move(gradients)), gauges_(count(response.structure().gauges)),
          answers_(count(gradients_), count(gradients_)) {
        for (int a = 0; a < count(gradients_); ++a) {
            const MissGradient& own = gradients_[a];
            Triples moved = Triples::Zero(gauges_, 3);
            for (int gauge = 0; gauge < gauges_; ++gauge) {
                for (int k = 0; k < own.byGauge.rows(); ++k) {
                    moved.row(gauge) +=
                        own.byGauge.row(k) * response.compliance(own.first + k, gauge);
                }
            }
            answers_.col(a) = changesFor(moved);
        }
        // What fixed nodes decide cannot be helped, and is left out.
        const Eigen::ArrayXd diagonal = answers_.diagonal();
        scales_ = (diagonal > 1e-20 * diagonal.maxCoeff()).select(diagonal.rsqrt(), 0);
        answers_ = scales_.asDiagonal() * answers_ * scales_.asDiagonal();
        answers_.diagonal().setOnes();
        cholesky_.compute(answers_);
    }

    bool isAbout(const std::vector<MissGradient>& gradients) const {
        return std::ranges::equal(
            gradients, gradients_, [](const MissGradient& a, const MissGradient& b) {
                return a.first == b.first && a.byGauge.rows() == b.byGauge.rows() &&
                       a.byGauge.isApprox(b.byGauge, 1e-8);
            });
    }

    Eigen::VectorXd changesFor(const Triples& moved) const {
        Eigen::VectorXd changes(gradients_.size());
        for (int row = 0; row < changes.size(); ++row) {
            const auto& [first, byGauge] = gradients_[row];
            changes[row] = byGauge.cwiseProduct(moved.middleRows(first, byGauge.rows())).sum();
        }
        return changes;
    }

    /// The loads that change the misses so, as nearly as can be. `damping` holds back those that
    /// achieve little.
    Triples loadsFor(const Eigen::VectorXd& changes, double damping) {
        Eigen::VectorXd amounts = scales_.cwiseProduct(changes);
        if (damping == 0 && cholesky_.info() == Eigen::Success &&
            cholesky_.matrixLLT().diagonal().minCoeff() > 1e-5) {
            amounts = cholesky_.solve(amounts);
        } else {
            if (!modes_) {
                modes_.emplace(answers_);
            }
            const Eigen::ArrayXd strengths = modes_->eigenvalues();
            const Eigen::VectorXd inverses =
                (strengths > 1e-13 * strengths.maxCoeff()).select(1 / (strengths + damping), 0);
            amounts = modes_->eigenvectors() *
                      inverses.cwiseProduct(modes_->eigenvectors().transpose() * amounts);
        }
        Triples loads = Triples::Zero(gauges_, 3);
        for (int row = 0; row < amounts.size(); ++row) {
            const auto& [first, byGauge] = gradients_[row];
            loads.middleRows(first, byGauge.rows()) += scales_[row] * amounts[row] * byGauge;
        }
        return loads;
    }

    /// The measure of the misses that the best compromise makes least.
    double weighed(const Eigen::VectorXd& misses) const {
        return scales_.cwiseProduct(misses).norm();
    }

private:
    std::vector<MissGradient> gradients_;
    int gauges_;
    Eigen::MatrixXd answers_;
    Eigen::VectorXd scales_;
    Eigen::LLT<Eigen::MatrixXd> cholesky_;
    std::optional<Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>> modes_;
};

struct Settler::State {
    Triples start; ///< The readings.
    double size = 0;
    double limit = 0;
    Triples loads;
    Triples displacement;
};

Settler::Settler(const Response& response) : response_(&response) {}
Settler::~Settler() = default;

void Settler::approach(std::span<const Condition> conditions, State& state, From from) {
    const auto readingsUnder = [&](const Triples& loads) -> Triples {
        return state.start + response_->readingsUnder(loads);
    };
    const double converged =
        std::max(1e-12 * state.size, 1e-15 * state.start.cwiseAbs().maxCoeff());
    for (int iteration = 0; iteration < 40; ++iteration) {
        Progress::current().throwIfCancelled();
        const Triples readings = readingsUnder(state.loads);
        const Eigen::VectorXd misses = missesOf(conditions, readings);
        if (misses.size() == 0 || !(misses.cwiseAbs().maxCoeff() > converged)) {
            return;
        }
        std::vector<MissGradient> gradients = gradientsOf(conditions, readings, state.size);
        const bool linear = linearised_ && linearised_->isAbout(gradients);
        if (!linear) {
            linearised_ = std::make_unique<Linearised>(std::move(gradients), *response_);
        }
        // Steps from the start find the least change, and steps from the last converge for sure.
        const bool afresh = from == From::Start && !linear && iteration < 10;
        const Eigen::VectorXd wanted =
            afresh ? Eigen::VectorXd(linearised_->changesFor(readings - state.start) - misses)
                   : -misses;
        Triples loads;
        Triples displacement;
        const auto staysInBounds = [&](double damping) {
            loads = linearised_->loadsFor(wanted, damping) + (afresh ? 0 : 1) * state.loads;
            displacement = response_->displacementUnder(loads);
            return longestOf(displacement) <= state.limit;
        };
        const bool bounded = !staysInBounds(0);
        if (bounded) {
            staysInBounds(std::exp(
                lastThatHolds([&](double logarithm) { return staysInBounds(std::exp(logarithm)); },
                              {20, -32}, 20)));
        }
        const auto improves = [&] {
            return linearised_->weighed(missesOf(conditions, readingsUnder(loads))) <
                   0.999 * linearised_->weighed(misses);
        };
        for (int halvings = 0; halvings < 6 && !improves(); ++halvings) {
            loads = (loads + state.loads) / 2;
            displacement = (displacement + state.displacement) / 2;
        }
        if (improves()) {
            state.loads = std::move(loads);
            state.displacement = std::move(displacement);
        } else if (afresh) {
            from = From::LastStep;
        } else {
            return;
        }
    }
}

Triples Settler::solve(std::span<const Condition> conditions, const Triples& readings, double size,
                       From from) {
    const double missed = missesOf(conditions, readings).lpNorm<Eigen::Infinity>();
    State state{readings, size, std::min(mostLeverage * missed, 2 * (size + missed)),
                Triples::Zero(readings.rows(), 3),
                Triples::Zero(count(response_->structure().fixed), 3)};
    approach(conditions, state, from);
    // What is nearly met is not in conflict, and may go further to be met in full.
    if (missesOf(conditions, readings + response_->readingsUnder(state.loads))
            .lpNorm<Eigen::Infinity>() < 0.05 * missed) {
        state.limit *= 2;
        approach(conditions, state, From::LastStep);
    }
    std::vector<Condition> firm;
    std::ranges::copy_if(conditions, std::back_inserter(firm), std::not_fn(&Condition::yields));
    if (firm.size() < conditions.size()) {
        state.limit *= 2;
        approach(firm, state, From::LastStep);
    }
    return state.displacement;
}

} // namespace selvage
