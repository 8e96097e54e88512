#include "core/abc/base_rows.h"

#include "core/base/quadrature.h"

#include "core/spline/least_squares.h"
#include "core/spline/local_shape.h"

#include <Eigen/LU>

namespace selvage {
namespace {

constexpr int rowDegree = 5;
constexpr int taylorRows = 3;
constexpr int fittedRows = ribbonRows - taylorRows;
/// Where the stripe is sampled, as fractions of its width. Behind a re-entrant corner the domain
/// reaches negative q.
constexpr std::array<double, 9> stripeSamples{-0.9, -0.6, -0.3, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9};

Basis rowBasis(const RibbonInput& input) {
    const Reparametrisation& kappa = *input.kappa;
    const double density = input.roughParameters ? 4 : 1.5;
    const int spans = std::clamp(roundUp(density * kappa.length() / input.width), 1, 48);
    const std::vector<double> given = input.piece->breaks();
    std::vector<double> breaks = subdivided({0, 1}, spans);
    // A break just beside one of the neighbour's would leave a sliver of a span.
    for (int i = 1; i < spans; ++i) {
        const double nearest =
            std::ranges::min(given, {}, [&](double p) { return std::abs(p - breaks[i]); });
        if (std::abs(nearest - breaks[i]) < 0.25 / spans) {
            breaks[i] = nearest;
        }
    }
    const int beyond =
        input.roughParameters ? roundUp(density * kappa.overhang() / input.width) : 1;
    for (int i = 1; i <= beyond; ++i) {
        breaks.insert(breaks.begin(), kappa.pAt(-kappa.overhang() * i / beyond));
        breaks.push_back(kappa.pAt(kappa.length() + kappa.overhang() * i / beyond));
    }
    return Basis::clamped(rowDegree, breaks);
}

/// The base's jet nearest to a point that lies close to it at `uv`.
SurfaceJet jetNearest(const Surface& base, Vec2 uv, const Vec3& point) {
    SurfaceJet jet = base.evaluate(uv);
    for (int iteration = 0; iteration < 2; ++iteration) {
        const Vec2 step = stepFor(jet, point - jet.value);
        if (!step.allFinite()) {
            break;
        }
        jet = base.evaluate(uv += step);
    }
    return jet;
}

/// The line across the stripe at one p, and the base along it.
class Column {
public:
    Column(const RibbonInput& input, const BaseRows* guide, double p)
        : base_(input.base), foot_(input.kappa->sideAt(input.kappa->xAt(p)).value),
          across_(input.width * turnedLeft(input.kappa->axis())), guided_(guide != nullptr) {
        if (!guided_) {
            const SurfaceJet jet = base_->evaluate(foot_);
            taylor = {jet.value, jet.first(across_), jet.second(across_, across_) / 2};
            return;
        }
        for (int k = 0; k < ribbonRows; ++k) {
            guess_[k] = guide->row(k, p).value;
        }
        // The ribbon will pass through the border, so the column starts from there.
        const double end = std::clamp(p, 0.0, 1.0);
        const Vec3 shift = input.piece->at(end).point - guide->row(0, end).value;
        guess_[0] += shift.norm() < 0.01 * input.width ? shift : Vec3::Zero();
        const SurfaceJet jet = jetNearest(*base_, foot_, guess_[0]);
        taylor = {jet.value, guess_[1], guess_[2]};
        if (isRegular(jet)) {
            const auto [point, normal, curvature] = shapeOf(jet);
            taylor[1] -= normal.dot(taylor[1]) * normal;
            taylor[2] +=
                (taylor[1].dot(curvature * taylor[1]) / 2 - normal.dot(taylor[2])) * normal;
        }
    }

    Vec2 uv(double s) const { return foot_ + s * across_; }

    /// What the Taylor rows leave.
    Vec3 remainder(double s) const {
        const Vec3 expansion = taylor[0] + s * (taylor[1] + s * taylor[2]);
        if (!guided_) {
            return base_->evaluate(uv(s)).value - expansion;
        }
        const Vec3 guess = expansion + s * s * s * (guess_[3] + s * (guess_[4] + s * guess_[5]));
        return jetNearest(*base_, uv(s), guess).value - expansion;
    }

    std::array<Vec3, taylorRows> taylor;

private:
    const Surface* base_;
    Vec2 foot_;
    Vec2 across_;
    bool guided_;
    std::array<Vec3, ribbonRows> guess_;
};

void addStripeSamples(const RibbonInput& input, const Column& column, const BasisValues& values,
                      double weight, LeastSquares& rest) {
    using Powers = Eigen::Matrix<double, fittedRows, 1>;
    Mat3 moments = Mat3::Zero();
    Mat3 pulls = Mat3::Zero();
    const double margin = 0.25 * input.width;
    for (const double s : stripeSamples) {
        const double nearness = std::min(1.0, 1 + input.depth(column.uv(s), margin) / margin);
        if (nearness > 0) {
            const Powers powers = s * s * s * Powers(1, s, s * s);
            const Powers weighted = weight * square(square(nearness)) * powers;
            moments += weighted * powers.transpose();
            pulls += weighted * column.remainder(s).transpose();
        }
    }
    constexpr int size = fittedRows * (rowDegree + 1);
    Eigen::Matrix<double, size, size> form;
    Eigen::Matrix<double, size, 3> pull;
    for (Eigen::Index a = 0; a <= rowDegree; ++a) {
        for (Eigen::Index b = 0; b <= a; ++b) {
            form.block<fittedRows, fittedRows>(fittedRows * a, fittedRows * b) =
                values.rows(0, a) * values.rows(0, b) * moments;
        }
        pull.middleRows<fittedRows>(fittedRows * a) = values.rows(0, a) * pulls;
    }
    rest.addQuadratic({values.first * fittedRows, size, size}, form, pull);
}

} // namespace

BaseRows::BaseRows(const RibbonInput& input) : BaseRows(input, nullptr) {
    if (input.roughParameters) {
        *this = BaseRows(input, this);
    }
}

BaseRows::BaseRows(const RibbonInput& input, const BaseRows* guide) {
    const Basis basis = rowBasis(input);
    const Vec3 origin = input.base->evaluate(input.kappa->origin()).value;
    LeastSquares taylor(basis.size(), 3 * taylorRows, rowDegree + 1);
    LeastSquares rest(basis.size() * fittedRows, 3, (rowDegree + 1) * fittedRows);
    for (int span = 0; span < basis.spans(); ++span) {
        const Interval range{basis.breaks()[span], basis.breaks()[span + 1]};
        for (const QuadratureNode& node : gaussRule) {
            const Column column(input, guide, range.at(node.at));
            const BasisValues values = basis.evaluate(range.at(node.at), 0);
            Eigen::Matrix<double, 3 * taylorRows, 1> rows;
            rows << column.taylor[0] - origin, column.taylor[1], column.taylor[2];
            taylor.add(values.first, values.rows.row(0).transpose(), rows, node.weight);
            addStripeSamples(input, column, values, node.weight, rest);
        }
    }
    // Where the stripe leaves the domain no sample speaks, and the fitted rows fade to zero.
    for (int i = 0; i < basis.size() * fittedRows; ++i) {
        rest.add(i, Vec<1>(1.0), Vec3::Zero(), 1e-10);
    }

    const Eigen::MatrixXd taylorSolution = taylor.solve();
    const Eigen::MatrixXd restSolution = rest.solve();
    for (int k = 0; k < ribbonRows; ++k) {
        std::vector<Vec4> points(basis.size(), Vec4::Zero());
        for (int i = 0; i < basis.size(); ++i) {
            for (int c = 0; c < 3; ++c) {
                points[i][c] = k < taylorRows
                                   ? taylorSolution(i, 3 * k + c) + (k == 0 ? origin[c] : 0)
                                   : restSolution(i * fittedRows + k - taylorRows, c);
            }
        }
        rows_.emplace_back(basis, points);
    }
}

CurveJet<3> BaseRows::row(int k, double p) const {
    const CurveJet<4> jet = rows_[k].evaluate(p);
    return {jet.value.head<3>(), jet.d1.head<3>(), jet.d2.head<3>()};
}

std::array<std::vector<Vec3>, ribbonRows> BaseRows::rowsOver(Interval range) const {
    std::array<std::vector<Vec3>, ribbonRows> result;
    for (int k = 0; k < ribbonRows; ++k) {
        for (const Vec4& coefficient : rows_[k].pieceOver(range)) {
            result[k].emplace_back(coefficient.head<3>());
        }
    }
    return result;
}

} // namespace selvage
