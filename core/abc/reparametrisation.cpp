#include "core/abc/reparametrisation.h"

#include "core/base/placed_error.h"
#include "core/base/roots.h"
#include "core/spline/least_squares.h"

namespace selvage {
namespace {

constexpr int graphDegree = 5;
constexpr int samplesPerSpan = 8;

std::vector<Vec4> fitGraphs(const FlatSide& side, const Basis& basis) {
    const Vec2 axis = side.chord().normalized();
    LeastSquares problem(basis.size(), 2, graphDegree + 1);
    for (const FlatSample& sample : side.samples) {
        const Vec2 offset = sample.uv - side.samples.front().uv;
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
    // The corners are met exactly, so that the sides form a closed loop.
    coefficients.front() = Vec4::Zero();
    coefficients.back() = Vec4::UnitX();
    return coefficients;
}

/// The second-order Taylor polynomial at one end, over a span of signed length `reach`.
PolynomialCurve::Piece continuation(const CurveJet<4>& end, double reach) {
    const double half = reach / 2;
    return {end.value + half * end.d1 + half * half / 2 * end.d2,
            std::abs(half) * (end.d1 + half * end.d2), half * half / 2 * end.d2};
}

PolynomialCurve continued(const PolynomialCurve& curve, double overhang, const Vec3& place) {
    std::vector<double> breaks = curve.breaks();
    const CurveJet<4> start = curve.evaluate(breaks.front());
    const CurveJet<4> end = curve.evaluate(breaks.back());
    for (const CurveJet<4>& jet : {start, end}) {
        if (!(jet.d1.x() > 0)) {
            failAt(place, "a side cannot be laid out in the plane");
        }
        overhang = std::min(overhang, jet.d1.x() / (2 * std::abs(jet.d2.x()))); // Keeps P' > 0.
    }
    std::vector<PolynomialCurve::Piece> pieces{continuation(start, -overhang)};
    for (int span = 0; span + 1 < count(breaks); ++span) {
        pieces.emplace_back(curve.piece(span).begin(), curve.piece(span).end());
    }
    pieces.push_back(continuation(end, overhang));
    breaks.push_back(breaks.back() + overhang);
    breaks.insert(breaks.begin(), -overhang);
    return {std::move(breaks), pieces};
}

} // namespace

Reparametrisation::Reparametrisation(const FlatSide& side, double overhang)
    : origin_(side.samples.front().uv), axis_(side.chord().normalized()),
      basis_(Basis::uniform(graphDegree, std::max(1, count(side.samples) / samplesPerSpan),
                            {0, side.chord().norm()})),
      coefficients_(fitGraphs(side, basis_)),
      graphs_(continued({basis_, coefficients_}, overhang, side.samples[0].border.point)) {}

Reparametrisation::Coordinates Reparametrisation::evaluate(const Vec2& uv) const {
    const ScalarJet along = x(uv);
    const ScalarJet across{cross(axis_, uv - origin_), -axis_.y(), axis_.x(), 0, 0, 0};
    const CurveJet<4> g = graphs_.evaluate(along.value);
    return {chain(g.value.x(), g.d1.x(), g.d2.x(), along),
            across - chain(g.value.y(), g.d1.y(), g.d2.y(), along)};
}

double Reparametrisation::xAt(double p) const {
    const auto beyond = [&](double x) {
        const CurveJet<4> jet = graphs_.evaluate(x);
        return ValueAndSlope{jet.value.x() - p, jet.d1.x()};
    };
    return findRoot(beyond, {-overhang(), length() + overhang()}, p * length());
}

CurveJet<2> Reparametrisation::sideAt(double x) const {
    const CurveJet<4> g = graphs_.evaluate(x);
    const Vec2 across = turnedLeft(axis_);
    return {origin_ + x * axis_ + g.value.y() * across, axis_ + g.d1.y() * across,
            g.d2.y() * across};
}

NurbsCurve2 Reparametrisation::side() const {
    ControlPoints<2> control;
    for (int i = 0; i < basis_.size(); ++i) {
        control.points.emplace_back(origin_ + basis_.greville(i) * axis_ +
                                    coefficients_[i].y() * turnedLeft(axis_));
    }
    return {basis_, std::move(control)};
}

} // namespace selvage
