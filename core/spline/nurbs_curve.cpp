#include "core/spline/nurbs_curve.h"

namespace selvage {
namespace {

template <int Dim>
ControlPoints<Dim> validatedFor(const Basis& basis, ControlPoints<Dim> control) {
    control.validate(basis.size());
    return control;
}

} // namespace

template <int Dim>
NurbsCurve<Dim>::NurbsCurve(Basis basis, ControlPoints<Dim> control)
    : basis_(std::move(basis)), control_(validatedFor(basis_, std::move(control))),
      pieces_(basis_, control_.homogeneous()) {}

template <int Dim>
NurbsCurve<Dim> NurbsCurve<Dim>::line(const Vec<Dim>& from, const Vec<Dim>& to) {
    return {Basis::bezier(1), {.points = {from, to}, .weights = {}}};
}

template <int Dim>
CurveJet<Dim> NurbsCurve<Dim>::evaluate(double t) const {
    const CurveJet<4> h = pieces_.evaluate(t);
    CurveJet<Dim> jet{h.value.head<Dim>(), h.d1.head<Dim>(), h.d2.head<Dim>()};
    if (control_.rational()) {
        const double inverse = 1 / h.value.w();
        jet.value *= inverse;
        jet.d1 = inverse * (jet.d1 - h.d1.w() * jet.value);
        jet.d2 = inverse * (jet.d2 - 2 * h.d1.w() * jet.d1 - h.d2.w() * jet.value);
    }
    return jet;
}

template <int Dim>
NurbsCurve<Dim> NurbsCurve<Dim>::part(Interval range) const {
    const double from = basis_.domain().clamp(range.low());
    const double to = basis_.domain().clamp(range.high());
    if (!(from < to)) {
        fail("the range {} to {} holds nothing of the curve", range.from, range.to);
    }
    if (from == basis_.knots().front() && to == basis_.knots().back()) {
        return *this;
    }
    const int order = basis_.degree() + 1;
    Basis finer = basis_;
    std::vector<Vec4> points = control_.homogeneous();
    for (const double t : {from, to}) {
        while (std::ranges::count(finer.knots(), t) < order) {
            points = finer.insertKnot(t, points);
            finer = finer.withKnot(t);
        }
    }
    const auto first = std::ranges::lower_bound(finer.knots(), from);
    const auto last = std::ranges::upper_bound(finer.knots(), to);
    return {Basis(basis_.degree(), {first, last}),
            ControlPoints<Dim>::fromHomogeneous(
                std::span(points).subspan(first - finer.knots().begin(), last - first - order),
                control_.rational())};
}

template class NurbsCurve<2>;
template class NurbsCurve<3>;

} // namespace selvage
