#include "core/fit/sketching.h"

#include "core/base/error.h"
#include "core/construct/curves.h"
#include "core/fit/plane_fit.h"
#include "core/spline/descent.h"
#include "core/spline/row_spline.h"

#include <Eigen/Cholesky>

namespace selvage {
namespace {

/// The standard deviation across the line, from how far each point lies from the cubic through its
/// four neighbours.
double noiseOf(std::span<const Vec3> points) {
    std::vector<double> offsets;
    for (int i = 2; i + 2 < count(points); ++i) {
        const Vec3 fourth =
            points[i - 2] - 4 * points[i - 1] + 6 * points[i] - 4 * points[i + 1] + points[i + 2];
        offsets.push_back(fourth.cross((points[i + 2] - points[i - 2]).normalized()).norm() /
                          std::sqrt(70));
    }
    std::ranges::sort(offsets);
    return offsets.empty() ? 0 : offsets[offsets.size() / 2] / 0.6745;
}

/// Least squares in the points' own plane, with the control polygon made to turn given ways. A
/// cubic spline has no more inflections than its polygon.
class Sketch {
public:
    Sketch(std::span<const Vec3> points, bool closed) : points_(points), closed_(closed) {
        // Chords across several points are less lengthened by noise.
        const int reach = 1 + count(points) / 60;
        parameters_.push_back(0);
        for (int i = 1; i < count(points); ++i) {
            const int from = std::max(i - reach, 0);
            const int to = std::min(i + reach - 1, count(points) - 1);
            parameters_.push_back(parameters_.back() +
                                  (points[to] - points[from]).norm() / (to - from));
        }
        const double total =
            parameters_.back() + (closed ? (points.back() - points.front()).norm() : 0);
        std::ranges::transform(parameters_, parameters_.begin(),
                               [&](double t) { return t / total; });
    }

    const NurbsCurve3& curve() const { return *curve_; }
    double largest() const { return largest_; }
    double typical() const { return typical_; }

    /// The knots crowd where the last fit bends.
    void fitWith(int spans) {
        std::vector<double> ts = subdivided({0, 1}, 200);
        std::vector<double> sums{0};
        for (int i = 1; i < count(ts); ++i) {
            const double bend = curve_ ? curve_->evaluate(ts[i]).d2.norm() / sizeOf(*curve_) : 0;
            sums.push_back(sums.back() + std::cbrt(1 + bend));
        }
        std::vector<double> breaks;
        for (const double sum : subdivided({0, sums.back()}, spans)) {
            const int i = spanAt(sums, sum);
            breaks.push_back(
                std::lerp(ts[i], ts[i + 1], Interval{sums[i], sums[i + 1]}.fraction(sum)));
        }
        const Basis clamped = Basis::clamped(3, breaks);
        basis_ = closed_ ? periodicBasis(clamped) : clamped;
        unknowns_ = closed_ ? spans : spans + 3;
        for (int round = 0; round < 4; ++round) {
            solve({}, {});
        }
    }

    /// At each corner of the control polygon.
    std::vector<double> turns() const {
        std::vector<double> all;
        const std::vector<Vec3>& p = curve_->control().points;
        for (int i = 1; i <= (closed_ ? unknowns_ : unknowns_ - 2); ++i) {
            all.push_back(std::atan2((p[i] - p[i - 1]).cross(p[i + 1] - p[i]).z(),
                                     (p[i] - p[i - 1]).dot(p[i + 1] - p[i])));
        }
        return all;
    }

    /// Returns whether the polygon has come to turn the ways of `signs`.
    bool force(const std::vector<double>& signs) {
        std::vector<double> firmness(signs.size());
        for (int round = 0; round < 30; ++round) {
            const std::vector<double> now = turns();
            bool wrong = false;
            for (int i = 0; i < count(now); ++i) {
                if (now[i] * signs[i] <= 0) {
                    firmness[i] = 1e5 * count(points_);
                    wrong = true;
                }
            }
            if (!wrong && round > 2) {
                return true;
            }
            solve(signs, firmness);
        }
        return false;
    }

private:
    void solve(const std::vector<double>& signs, const std::vector<double>& firmness) {
        Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(3L * unknowns_, 3L * unknowns_);
        Eigen::VectorXd right = Eigen::VectorXd::Zero(3L * unknowns_);
        // That the sum of the factors' dot products with the control points from `first` be
        // `value`.
        const auto ask = [&](int first, const Eigen::Matrix3Xd& factors, double value,
                             double weight) {
            for (int a = 0; a < factors.cols(); ++a) {
                right.segment<3>(3L * ((first + a) % unknowns_)) += weight * value * factors.col(a);
                for (int b = 0; b < factors.cols(); ++b) {
                    normal.block<3, 3>(3L * ((first + a) % unknowns_),
                                       3L * ((first + b) % unknowns_)) +=
                        weight * factors.col(a) * factors.col(b).transpose();
                }
            }
        };
        for (int axis = 0; axis < 3; ++axis) {
            for (int i = 0; i < count(points_); ++i) {
                const BasisValues values = basis_->evaluate(parameters_[i], 0);
                const bool end = !closed_ && (i == 0 || i + 1 == count(points_));
                ask(values.first, Vec3::Unit(axis) * values.rows.row(0), points_[i][axis],
                    end ? 3 : 1);
            }
            for (int first = 0; first < (closed_ ? unknowns_ : unknowns_ - 2);
                 ++first) { // For empty spans.
                ask(first, Vec3::Unit(axis) * Eigen::RowVector3d(1, -2, 1), 0, 1e-7);
            }
        }
        for (int i = 0; i < count(firmness); ++i) {
            const std::span<const Vec3> p = std::span(curve_->control().points).subspan(i, 3);
            const Vec3 chord = p[2] - p[0];
            const double share = chord.dot(p[1] - p[0]) / chord.squaredNorm();
            ask(i,
                Vec3::UnitZ().cross(chord).normalized() * Eigen::RowVector3d(1 - share, -1, share),
                1e-4 * signs[i] * chord.norm(), firmness[i]);
        }
        const Eigen::VectorXd solution = normal.ldlt().solve(right);
        ControlPoints<3> control;
        for (int i = 0; i < basis_->size(); ++i) {
            control.points.emplace_back(solution.segment<3>(3L * (i % unknowns_)));
        }
        curve_.emplace(*basis_, std::move(control));
        reproject();
    }

    void reproject() {
        largest_ = typical_ = 0;
        for (int i = 0; i < count(points_); ++i) {
            double& t = parameters_[i];
            if (closed_ || (i > 0 && i + 1 < count(points_))) {
                t = descendOnCurve([&](double s) { return curve_->evaluate(s); },
                                   {std::max(t - 0.05, 0.0), std::min(t + 0.05, 1.0)}, points_[i],
                                   t);
            }
            const double distance = (curve_->evaluate(t).value - points_[i]).norm();
            largest_ = std::max(largest_, distance);
            typical_ += square(distance) / count(points_);
        }
        typical_ = std::sqrt(typical_);
    }

    std::span<const Vec3> points_;
    bool closed_;
    std::vector<double> parameters_;
    std::optional<Basis> basis_;
    int unknowns_ = 0;
    std::optional<NurbsCurve3> curve_;
    double largest_ = infinity;
    double typical_ = infinity;
};

/// For each run of corners that turn one way, the signs with that run turned over; the slightest
/// run first.
std::vector<std::vector<double>> withOneRunTurned(const std::vector<double>& turns, bool closed) {
    std::vector<double> signs(turns.size());
    std::ranges::transform(turns, signs.begin(), [](double turn) { return turn < 0 ? -1 : 1; });
    std::multimap<double, std::vector<double>> trials;
    for (int first = 0; first < count(signs); ++first) {
        if (first == 0 ? closed && signs.back() == signs[0] : signs[first - 1] == signs[first]) {
            continue;
        }
        std::vector<double> trial = signs;
        double sum = 0;
        int i = first;
        for (; (closed || i < count(signs)) && signs[i % signs.size()] == signs[first]; ++i) {
            trial[i % signs.size()] = -signs[first];
            sum += std::abs(turns[i % signs.size()]);
        }
        if (i - first < count(signs)) {
            trials.emplace(sum, std::move(trial));
        }
    }
    std::vector<std::vector<double>> ordered;
    for (auto& [sum, trial] : trials) {
        ordered.push_back(std::move(trial));
    }
    return ordered;
}

} // namespace

FittedCurve curveAmongPoints(std::span<const Vec3> points, std::optional<double> within,
                             bool closed) {
    requireRunOfPoints(points, 4);
    const Eigen::Isometry3d frame = principalFrame(points);
    std::vector<Vec3> local(points.size());
    std::ranges::transform(points, local.begin(),
                           [back = frame.inverse()](const Vec3& point) { return back * point; });
    const double noise = std::max(noiseOf(points), 1e-4 * diagonalOf(boundsOf(points)));
    const double tolerance = within.value_or(4.5 * noise);
    const double typical = within ? *within / 2 : 1.25 * noise;
    Sketch sketch(local, closed);
    const int most = std::clamp(count(points) - 3, 3, 80);
    int spans = closed ? 3 : 1;
    for (; sketch.largest() > tolerance || sketch.typical() > typical; spans += 1 + spans / 8) {
        if (spans > most && within && sketch.largest() > tolerance) {
            fail("no smooth curve comes within {:g} mm of the points; {:.3g} mm are left",
                 tolerance, sketch.largest());
        }
        if (spans > most) {
            break;
        }
        sketch.fitWith(spans);
    }
    // A few more spans are taken if Schwarz's criterion says that they follow shape, not noise.
    const auto criterion = [&](const Sketch& own) {
        return 2 * count(points) * std::log(std::max(own.typical(), noise / 2)) +
               own.curve().basis().size() * std::log(count(points));
    };
    Sketch finer = sketch;
    for (int more = spans; !within && more <= std::min(most, spans + 5); ++more) {
        finer.fitWith(more);
        sketch = criterion(finer) < criterion(sketch) ? finer : sketch;
    }
    const double allowedTypical = 1.25 * std::max(typical, sketch.typical());
    const double allowedLargest = within ? tolerance : 1.25 * std::max(tolerance, sketch.largest());
    const auto straightens = [&](const std::vector<double>& signs) {
        Sketch trial = sketch;
        const bool fits = trial.force(signs) && trial.largest() <= allowedLargest &&
                          trial.typical() <= allowedTypical;
        sketch = fits ? trial : sketch;
        return fits;
    };
    while (std::ranges::any_of(withOneRunTurned(sketch.turns(), closed), straightens)) {
    }
    ControlPoints<3> control = sketch.curve().control();
    for (Vec3& point : control.points) {
        point = frame * point;
    }
    const NurbsCurve3 curve(sketch.curve().basis(), std::move(control));
    const NurbsCurve3 polygon =
        curveByControlPoints({{points.begin(), points.end()}, {}}, 1, closed);
    const double atPoints = farthestOfPoints(points, curve);
    return {curve, atPoints,
            std::max({atPoints, farthestAlong(curve, polygon), farthestAlong(polygon, curve)})};
}

} // namespace selvage
