#include "core/fit/curve_optimiser.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/spline/curve_fit.h"
#include "core/spline/descent.h"

#include <Eigen/Cholesky>
#include <memory>
#include <numeric>
#include <optional>

namespace selvage {
namespace {

/// Levenberg and Marquardt's method on the distances square to the curve. The variables are the
/// control points, the logarithms of the weights, and those of the spans' lengths.
class CurveDescent {
public:
    CurveDescent(const CurveTarget& target, const NurbsCurve3& start,
                 std::vector<double> parameters)
        : target_(&target), size_(start.basis().size()), degree_(start.basis().degree()),
          variables_(Eigen::VectorXd::Zero(5 * size_ - degree_)),
          parameters_(std::move(parameters)), emphasis_(target.weights),
          scale_(diagonalOf(boundsOf(target.points))) {
        for (Eigen::Index i = 0; i < size_; ++i) {
            variables_.segment<3>(3 * i) = start.control().points[i] / scale_;
        }
        for (int span = 0; span < start.basis().spans(); ++span) {
            variables_[4 * size_ + span] = std::log(start.basis().span(span).length());
        }
        variables_ = constrained(variables_);
        cost_ = costOf(curve(), parameters_);
    }

    NurbsCurve3 curve() const { return curveOf(variables_); }
    double cost() const { return cost_; }

    void descend(int steps) {
        for (int step = 0; step < steps && damping_ < 1e6; ++step) {
            const auto [normal, gradient] = normalEquations();
            for (; damping_ < 1e6; damping_ *= 4) {
                Eigen::MatrixXd damped = normal;
                damped.diagonal().array() += damping_;
                const Eigen::VectorXd move = damped.ldlt().solve(gradient);
                if (move.cwiseAbs().maxCoeff() < 1 && accepts(constrained(variables_ - move))) {
                    damping_ = std::max(damping_ / 5, 1e-14);
                    break;
                }
            }
        }
    }

    /// Lawson's step toward the least largest distance: far points count for more.
    void emphasiseFarPoints() {
        const NurbsCurve3 now = curve();
        const double typical =
            std::sqrt(cost_ / std::reduce(emphasis_.begin(), emphasis_.end())) * scale_;
        for (int i = 0; i < count(emphasis_) && typical > 0; ++i) {
            const double distance =
                (now.evaluate(parameters_[i]).value - target_->points[i]).norm();
            emphasis_[i] = std::max(
                emphasis_[i] * std::clamp(distance * target_->weights[i] / typical, 0.5, 2.0),
                0.02 * target_->weights[i]);
        }
        cost_ = costOf(now, parameters_);
        damping_ = std::min(damping_, 1e-4);
    }

private:
    Basis basisOf(const Eigen::VectorXd& variables) const {
        std::vector<double> breaks{0};
        for (const double logarithm : variables.tail(size_ - degree_)) {
            breaks.push_back(breaks.back() + std::exp(logarithm));
        }
        std::ranges::transform(breaks, breaks.begin(),
                               [last = breaks.back()](double t) { return t / last; });
        return Basis::clamped(degree_, breaks);
    }

    NurbsCurve3 curveOf(const Eigen::VectorXd& variables) const {
        ControlPoints<3> control;
        for (Eigen::Index i = 0; i < size_; ++i) {
            control.points.emplace_back(scale_ * variables.segment<3>(3 * i));
            if (target_->rational) {
                control.weights.push_back(std::exp(variables[3 * size_ + i]));
            }
        }
        control.points.front() = target_->points.front();
        control.points.back() = target_->points.back();
        return {basisOf(variables), std::move(control)};
    }

    /// With the variables that the ends decide put right, and the rest within sound limits.
    Eigen::VectorXd constrained(Eigen::VectorXd variables) const {
        const double limit = target_->rational ? 2.5 : 0;
        variables.segment(3 * size_, size_) =
            variables.segment(3 * size_, size_).cwiseMax(-limit).cwiseMin(limit);
        auto spans = variables.tail(size_ - degree_);
        spans = spans.cwiseMax(spans.maxCoeff() - 6);
        const std::vector<double> knots = basisOf(variables).knots();
        for (const int end : {0, 1}) {
            const auto point = [&](Eigen::Index k) {
                return variables.segment<3>(3 * (end == 0 ? k : size_ - 1 - k));
            };
            const auto knot = [&](int k) {
                return end == 0 ? knots[degree_ + k] : 1 - knots[size_ - k];
            };
            const CurveJet<3>& jet = target_->endJets[end];
            const Vec3 tangent = jet.d1.normalized();
            point(0) = (end == 0 ? target_->points.front() : target_->points.back()) / scale_;
            const double leg = std::max(tangent.dot(point(1) - point(0)), 1e-4);
            if (target_->ends >= Continuity::G1) {
                point(1) = point(0) + leg * tangent;
            }
            if (target_->ends == Continuity::G2) {
                const Vec3 curvature = scale_ * curvatureVector(jet);
                point(2) =
                    point(0) + tangent.dot(point(2) - point(0)) * tangent +
                    ratio(degree_, degree_ - 1) * square(leg) * knot(2) / knot(1) * curvature;
            }
        }
        return variables;
    }

    /// Moves the parameters to the feet of the points.
    double costOf(const NurbsCurve3& trial, std::vector<double>& parameters) const {
        double sum = 0;
        for (int i = 1; i + 1 < count(parameters); ++i) {
            const Vec3& point = target_->points[i];
            parameters[i] = descendOnCurve([&](double t) { return trial.evaluate(t); }, {}, point,
                                           parameters[i]);
            sum += emphasis_[i] * (trial.evaluate(parameters[i]).value - point).squaredNorm();
        }
        return sum / square(scale_);
    }

    bool accepts(const Eigen::VectorXd& variables) {
        if (!variables.allFinite()) {
            return false;
        }
        std::vector<double> parameters = parameters_;
        const double cost = costOf(curveOf(variables), parameters);
        if (cost < cost_) {
            cost_ = cost;
            variables_ = variables;
            parameters_ = std::move(parameters);
        }
        return cost == cost_;
    }

    std::pair<Eigen::MatrixXd, Eigen::VectorXd> normalEquations() const {
        constexpr double step = 1e-7;
        const Eigen::Index all = variables_.size();
        const NurbsCurve3 now = curve();
        Eigen::MatrixXd followers(all, all); // How the constrained variables follow each.
        std::vector<NurbsCurve3> stretched;
        for (Eigen::Index k = 0; k < all; ++k) {
            const Eigen::VectorXd moved = variables_ + step * Eigen::VectorXd::Unit(all, k);
            followers.col(k) = (constrained(moved) - variables_) / step;
            if (k >= 4 * size_) {
                stretched.push_back(curveOf(moved));
            }
        }
        Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(all, all);
        Eigen::VectorXd gradient = Eigen::VectorXd::Zero(all);
        std::vector<Eigen::Index> used;
        Eigen::Matrix3Xd slopes(3, 4L * (degree_ + 1) + count(stretched));
        for (int i = 1; i + 1 < count(parameters_); ++i) {
            const CurveJet<3> jet = now.evaluate(parameters_[i]);
            const BasisValues values = now.basis().evaluate(parameters_[i], 0);
            used.clear();
            double sum = 0;
            for (Eigen::Index k = 0; k <= degree_; ++k) {
                const int point = values.first + static_cast<int>(k);
                const double share = values.rows(0, k) * now.control().weight(point);
                sum += share;
                slopes.middleCols<4>(4 * k) << share * Mat3::Identity(),
                    share * (now.control().points[point] - jet.value) / scale_;
                used.insert(used.end(),
                            {3L * point, 3L * point + 1, 3L * point + 2, 3 * size_ + point});
            }
            slopes.leftCols(used.size()) /= sum;
            for (int k = 0; k < count(stretched); ++k) {
                slopes.col(count(used)) =
                    (stretched[k].evaluate(parameters_[i]).value - jet.value) / (step * scale_);
                used.push_back(4 * size_ + k);
            }
            const Vec3 tangent = jet.d1.normalized();
            slopes -= 0.9999 * tangent * (tangent.transpose() * slopes);
            normal(used, used) += emphasis_[i] * slopes.transpose().lazyProduct(slopes);
            gradient(used) +=
                emphasis_[i] / scale_ * slopes.transpose() * (jet.value - target_->points[i]);
        }
        return {followers.transpose() * normal * followers, followers.transpose() * gradient};
    }

    const CurveTarget* target_;
    Eigen::Index size_;
    int degree_;
    Eigen::VectorXd variables_;
    std::vector<double> parameters_;
    std::vector<double> emphasis_;
    double scale_;
    double cost_ = 0;
    double damping_ = 1e-3;
};

/// From 0 to 1, in steps that grow with the chord, and with the curvature to the power `crowding`.
std::vector<double> crowdedParameters(std::span<const Vec3> points, double crowding) {
    const double size = diagonalOf(boundsOf(points));
    const auto curvatureAt = [&](int index) {
        const int i = std::clamp(index, 1, count(points) - 2);
        return 2 * angleBetween(points[i] - points[i - 1], points[i + 1] - points[i]) /
               ((points[i] - points[i - 1]).norm() + (points[i + 1] - points[i]).norm());
    };
    std::vector<double> parameters{0};
    for (int i = 1; i < count(points); ++i) {
        const double density = std::pow(1 + size * (curvatureAt(i - 1) + curvatureAt(i)), crowding);
        parameters.push_back(parameters.back() + density * (points[i] - points[i - 1]).norm());
    }
    std::ranges::transform(parameters, parameters.begin(),
                           [last = parameters.back()](double t) { return t / last; });
    return parameters;
}

/// With knots between evenly spaced ones and those that give each span as many points.
Basis basisAmong(std::span<const double> parameters, int size, int degree, double evenness) {
    std::vector<double> breaks;
    for (const double share : subdivided({0, 1}, size - degree)) {
        const double place = share * (count(parameters) - 1);
        const int i = std::min(static_cast<int>(place), count(parameters) - 2);
        breaks.push_back(
            std::lerp(std::lerp(parameters[i], parameters[i + 1], place - i), share, evenness));
    }
    return Basis::clamped(degree, breaks);
}

} // namespace

NurbsCurve3 optimisedCurve(const CurveTarget& target, int size, int degree,
                           const std::function<double(const NurbsCurve3&)>& error) {
    constexpr std::array crowdings{0.5, 0.35, 0.65, 0.2, 0.8, 0.0};
    const bool small = size <= 20; // A large net has room enough to do well from any start.
    std::vector<std::unique_ptr<CurveDescent>> descents(small ? 2 * crowdings.size() : 2);
    parallelFor(count(descents), [&](int i) {
        std::vector<double> parameters = crowdedParameters(target.points, crowdings[i / 2]);
        try {
            const NurbsCurve3 start =
                fitCurve<3>(basisAmong(parameters, size, degree, i % 2 == 0 ? 1 : 0), parameters,
                            target.points);
            descents[i] = std::make_unique<CurveDescent>(target, start, std::move(parameters));
            descents[i]->descend(small ? 25 : 8);
        } catch (const Error&) {
            descents[i].reset(); // Evenly spaced knots may leave a span without points.
        }
    });
    std::erase_if(descents, std::logical_not());
    if (descents.empty()) {
        fail("the points do not determine {} control points", size);
    }
    std::ranges::sort(descents, {}, [](const auto& descent) { return descent->cost(); });
    std::vector<std::pair<double, std::optional<NurbsCurve3>>> results(std::min(count(descents), 4),
                                                                       {infinity, {}});
    parallelFor(count(results), [&](int i) {
        for (int round = 0; round < (small ? 14 : 3); ++round) {
            if (const double own = error(descents[i]->curve());
                !results[i].second || own < results[i].first) {
                results[i] = {own, descents[i]->curve()};
            }
            if (round > 0) {
                descents[i]->emphasiseFarPoints();
            }
            descents[i]->descend(round == 0 && small ? 60 : 5);
        }
    });
    return *std::ranges::min(results, {}, [](const auto& result) { return result.first; }).second;
}

} // namespace selvage
