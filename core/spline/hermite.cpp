#include "core/spline/hermite.h"

namespace selvage {
namespace {

constexpr int hermiteDegree = 5;

template <int Dim>
struct HermiteBuilder {
    const PiecewiseJet<Dim>* curve;
    Vec<Dim> tolerance;
    std::vector<double> knots;
    ControlPoints<Dim> control;

    void add(Interval range, Interval piece, const CurveJet<Dim>& a, const CurveJet<Dim>& b,
             int halvingsLeft) {
        const double h = range.length();
        const std::array<Vec<Dim>, hermiteDegree + 1> bezier{
            a.value,
            a.value + h / 5 * a.d1,
            a.value + 2 * h / 5 * a.d1 + h * h / 20 * a.d2,
            b.value - 2 * h / 5 * b.d1 + h * h / 20 * b.d2,
            b.value - h / 5 * b.d1,
            b.value};
        const auto strays = [&](double s) {
            std::array<Vec<Dim>, hermiteDegree + 1> points = bezier;
            for (int level = hermiteDegree; level > 0; --level) {
                for (int i = 0; i < level; ++i) {
                    points[i] += s * (points[i + 1] - points[i]);
                }
            }
            return ((points[0] - (*curve)(range.at(s), piece).value).cwiseAbs().array() >
                    tolerance.array())
                .any();
        };
        if (halvingsLeft > 0 && (strays(0.4) || strays(0.6))) {
            const CurveJet<Dim> middle = (*curve)(range.at(0.5), piece);
            add({range.from, range.at(0.5)}, piece, a, middle, halvingsLeft - 1);
            add({range.at(0.5), range.to}, piece, middle, b, halvingsLeft - 1);
            return;
        }
        control.points.insert(control.points.end(),
                              bezier.begin() + (control.points.empty() ? 0 : 1), bezier.end());
        knots.insert(knots.end(), hermiteDegree, range.to);
    }
};

} // namespace

template <int Dim>
NurbsCurve<Dim> approximateByHermite(const PiecewiseJet<Dim>& curve,
                                     const std::vector<double>& breaks, const Vec<Dim>& tolerance) {
    HermiteBuilder<Dim> builder{
        &curve, tolerance, std::vector<double>(hermiteDegree + 1, breaks.front()), {}};
    for (int i = 0; i + 1 < count(breaks); ++i) {
        const Interval piece{breaks[i], breaks[i + 1]};
        builder.add(piece, piece, curve(piece.from, piece), curve(piece.to, piece), 8);
    }
    builder.knots.push_back(breaks.back());
    return {Basis(hermiteDegree, std::move(builder.knots)), std::move(builder.control)};
}

template NurbsCurve2 approximateByHermite(const PiecewiseJet<2>&, const std::vector<double>&,
                                          const Vec2&);
template NurbsCurve3 approximateByHermite(const PiecewiseJet<3>&, const std::vector<double>&,
                                          const Vec3&);

} // namespace selvage
