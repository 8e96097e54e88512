#include "core/abc/reparametrisation.h"

#include "core/base/placed_error.h"
#include "core/base/roots.h"

namespace selvage {
namespace {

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
    : side_(SideGraph::of(side)), graphs_(continued({side_.basis, side_.coefficients}, overhang,
                                                    side.samples[0].border.point)) {}

Reparametrisation::Coordinates Reparametrisation::evaluate(const Vec2& uv) const {
    const ScalarJet along = x(uv);
    const ScalarJet across{cross(axis(), uv - origin()), -axis().y(), axis().x(), 0, 0, 0};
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
    const Vec2 across = turnedLeft(axis());
    return {origin() + x * axis() + g.value.y() * across, axis() + g.d1.y() * across,
            g.d2.y() * across};
}

NurbsCurve2 Reparametrisation::side() const {
    ControlPoints<2> control;
    for (int i = 0; i < side_.basis.size(); ++i) {
        control.points.emplace_back(origin() + side_.basis.greville(i) * axis() +
                                    side_.coefficients[i].y() * turnedLeft(axis()));
    }
    return {side_.basis, std::move(control)};
}

} // namespace selvage
