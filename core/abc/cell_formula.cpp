#include "core/abc/cell_formula.h"

#include "core/abc/cells.h"

namespace selvage {
namespace {

/// The parameter that runs from -1 to 1 over a span.
double withinSpan(const std::vector<double>& breaks, int span, double t) {
    return 2 * Interval{breaks[span], breaks[span + 1]}.fraction(t) - 1;
}

Vec4 sumOfPowers(std::span<const Vec4> coefficients, double s) {
    Vec4 sum = Vec4::Zero();
    for (int i = count(coefficients) - 1; i >= 0; --i) {
        sum = s * sum + coefficients[i];
    }
    return sum;
}

/// One patch of a surface, in homogeneous form, anywhere.
Vec4 continuedPatch(const PolynomialSurface& surface, std::array<int, 2> spans, const Vec2& uv) {
    const std::size_t rows = surface.degree(U) + 1;
    const std::size_t columns = surface.degree(V) + 1;
    const std::size_t first = (spans[U] * surface.axis(V).spans() + spans[V]) * rows * columns;
    const double s = withinSpan(surface.breaks(U), spans[U], uv.x());
    const double t = withinSpan(surface.breaks(V), spans[V], uv.y());
    Vec4 sum = Vec4::Zero();
    for (std::size_t row = rows; row-- > 0;) {
        sum = s * sum +
              sumOfPowers(std::span(surface.coefficients()).subspan(first + row * columns, columns),
                          t);
    }
    return surface.rational() ? sum : sum.head<3>().homogeneous();
}

} // namespace

CellFormula::CellFormula(const AbcSurface& surface, const Vec2& inside)
    : base_(&surface.base().pieces()),
      baseSpans_{spanAt(base_->breaks(U), inside.x()), spanAt(base_->breaks(V), inside.y())} {
    for (const AbcSide& side : surface.sides()) {
        if (!reaches(side, inside)) {
            continue;
        }
        const double x = side.kappa.x(inside).value;
        const double nearest = std::clamp(x, 0.0, side.kappa.length());
        const auto [p, q] = side.kappa.evaluate(inside);
        terms_.push_back({&side, spanAt(side.kappa.graphs().breaks(), x),
                          spanAt(side.ribbon.breaks(U), p.value),
                          nearest == x ? std::nullopt : std::optional(nearest), q.value < 0});
    }
}

Vec4 CellFormula::evaluate(const Vec2& uv, const Vec3& origin) const {
    const auto centred = [&](Vec4 point) {
        point.head<3>() -= point.w() * origin;
        return point;
    };
    const Vec4 base = centred(continuedPatch(*base_, baseSpans_, uv));
    // Each weight is cutOff / remoteness, and all are multiplied by every remoteness.
    Vec4 sum = AbcSurface::baseWeight * base;
    double common = base.w();
    for (const Term& term : terms_) {
        const Reparametrisation& kappa = term.side->kappa;
        const double x = kappa.x(uv).value;
        const Vec4 graphs = sumOfPowers(kappa.graphs().piece(term.graphSpan),
                                        withinSpan(kappa.graphs().breaks(), term.graphSpan, x));
        const double q = cross(kappa.axis(), uv - kappa.origin()) - graphs.y();
        // The weight is one of |q| / width; a negative width continues it across the side.
        SideWeight weight = term.side->weight;
        weight.width *= (q < 0) == term.belowSide ? 1 : -1;
        const auto [cutOff, remoteness] =
            weight.at(constantJet(q), constantJet(term.end ? x - *term.end : 0));
        const Vec4 ribbon =
            centred(continuedPatch(term.side->ribbon, {term.ribbonSpan, 0}, {graphs.x(), q}));
        sum = remoteness.value * sum + common * cutOff.value / ribbon.w() * ribbon;
        common *= remoteness.value;
    }
    return sum;
}

} // namespace selvage
