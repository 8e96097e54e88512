#include "core/abc/base_rows.h"

#include "core/base/quadrature.h"

#include "core/spline/least_squares.h"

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
    const int spans = std::clamp(roundUp(1.5 * kappa.length() / input.width), 1, 48);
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
    breaks.insert(breaks.begin(), kappa.pAt(-kappa.overhang()));
    breaks.push_back(kappa.pAt(kappa.length() + kappa.overhang()));
    return Basis::clamped(rowDegree, breaks);
}

void addColumn(const RibbonInput& input, const Basis& basis, double p, double weight,
               LeastSquares& taylor, LeastSquares& rest) {
    const Vec2 foot = input.kappa->sideAt(input.kappa->xAt(p)).value;
    const Vec2 across = input.width * turnedLeft(input.kappa->axis());
    const SurfaceJet jet = input.base->evaluate(foot);
    const Vec3 first = jet.first(across);
    const Vec3 second = jet.second(across, across) / 2;
    const BasisValues values = basis.evaluate(p, 0);
    Eigen::Matrix<double, 3 * taylorRows, 1> rows;
    rows << jet.value - input.base->evaluate(input.kappa->origin()).value, first, second;
    taylor.add(values.first, values.rows.row(0).transpose(), rows, weight);

    Eigen::Matrix<double, fittedRows*(rowDegree + 1), 1> factors;
    for (const double s : stripeSamples) {
        const Vec2 uv = foot + s * across;
        const double margin = 0.25 * input.width;
        const double nearness = std::min(1.0, 1 + input.depth(uv, margin) / margin);
        if (nearness <= 0) {
            continue;
        }
        for (int k = 0; k < factors.size(); ++k) {
            factors[k] = values.rows(0, k / fittedRows) * std::pow(s, taylorRows + k % fittedRows);
        }
        const Vec3 remainder =
            input.base->evaluate(uv).value - jet.value - s * (first + s * second);
        rest.add(values.first * fittedRows, factors, remainder, weight * std::pow(nearness, 4));
    }
}

} // namespace

BaseRows::BaseRows(const RibbonInput& input) {
    const Basis basis = rowBasis(input);
    LeastSquares taylor(basis.size(), 3 * taylorRows, rowDegree + 1);
    LeastSquares rest(basis.size() * fittedRows, 3, (rowDegree + 1) * fittedRows);
    for (int span = 0; span < basis.spans(); ++span) {
        const Interval range{basis.breaks()[span], basis.breaks()[span + 1]};
        for (const QuadratureNode& node : gaussRule) {
            addColumn(input, basis, range.at(node.at), node.weight, taylor, rest);
        }
    }
    // Where the stripe leaves the domain no sample speaks, and the fitted rows fade to zero.
    for (int i = 0; i < basis.size() * fittedRows; ++i) {
        rest.add(i, Vec<1>(1.0), Vec3::Zero(), 1e-10);
    }

    const Eigen::MatrixXd taylorSolution = taylor.solve();
    const Eigen::MatrixXd restSolution = rest.solve();
    const Vec3 origin = input.base->evaluate(input.kappa->origin()).value;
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
