#include "core/fill/side_graph.h"

#include "core/base/parallel.h"
#include "core/spline/least_squares.h"
#include "core/spline/polynomial_curve.h"

namespace selvage {
namespace {

constexpr int graphDegree = 5;
constexpr int samplesPerSpan = 8;

std::vector<FlatSample> samplesOnGraph(const BorderPiece& piece, const FlatSide& side,
                                       double spacing) {
    const auto [origin, axis, basis, coefficients] = SideGraph::of(side);
    const PolynomialCurve graphs(basis, coefficients);
    const int steps = std::max(4, roundUp(basis.domain().length() / spacing - 0.37));
    std::vector<FlatSample> samples;
    for (int i = 0; i <= steps; ++i) {
        const double x = basis.domain().at(ratio(i, steps));
        const CurveJet<4> at = graphs.evaluate(x);
        const double p = i % steps == 0 ? ratio(i, steps) : std::clamp(at.value.x(), 0.0, 1.0);
        const double place = p * (count(side.samples) - 1);
        const int before = std::min(static_cast<int>(place), count(side.samples) - 2);
        const FlatSample& a = side.samples[before];
        const FlatSample& b = side.samples[before + 1];
        const double t = place - before;
        samples.push_back({p, std::lerp(a.share, b.share, t), piece.at(p),
                           origin + x * axis + at.value.y() * turnedLeft(axis),
                           (turnedLeft(axis) - at.d1.y() * axis).normalized(),
                           (1 - t) * a.slope + t * b.slope});
    }
    return samples;
}

} // namespace

SideGraph SideGraph::of(const FlatSide& side) {
    const Vec2& origin = side.samples.front().uv;
    const Vec2 axis = side.chord().normalized();
    const Basis basis = Basis::uniform(
        graphDegree, std::max(1, count(side.samples) / samplesPerSpan), {0, side.chord().norm()});
    LeastSquares problem(basis.size(), 2, graphDegree + 1);
    for (const FlatSample& sample : side.samples) {
        const Vec2 offset = sample.uv - origin;
        const BasisValues values = basis.evaluate(axis.dot(offset), 0);
        const bool corner = sample.p == 0 || sample.p == 1;
        problem.add(values.first, values.rows.row(0).transpose(),
                    Vec2(sample.p, cross(axis, offset)), corner ? 1e6 : 1);
    }
    const Eigen::MatrixXd solution = problem.solve();
    std::vector<Vec4> coefficients(basis.size());
    for (int i = 0; i < basis.size(); ++i) {
        coefficients[i] = {solution(i, 0), solution(i, 1), 0, 0};
    }
    coefficients.front() = Vec4::Zero();
    coefficients.back() = Vec4::UnitX();
    return {origin, axis, basis, std::move(coefficients)};
}

FlatBorder resampled(const Border& border, FlatBorder flat, double spacing) {
    parallelFor(count(border), [&](int piece) {
        flat.sides[piece].samples = samplesOnGraph(border[piece], flat.sides[piece], spacing);
    });
    return flat;
}

} // namespace selvage
