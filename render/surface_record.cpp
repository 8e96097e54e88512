#include "core/abc/abc_surface.h"
#include "render/face_records.h"

namespace selvage {
namespace {

void append(std::vector<Texel>& texels, double x, double y, double z, double w) {
    texels.emplace_back(Vec4(x, y, z, w).cast<float>());
}

/// Whether the powers of the first and of the last span count from the domain's end. At a pole they
/// must, or the derivatives round it would be small differences of large floats.
using FromEnds = std::array<bool, 2>;

/// The parameter, from -1 to 1 over a span, about which its powers are taken.
double pivotOf(int span, int spans, FromEnds ends) {
    return span == 0 && ends[0] ? -1 : span == spans - 1 && ends[1] ? 1 : 0;
}

void appendSpans(std::vector<Texel>& texels, const std::vector<double>& breaks, double centre = 0,
                 double unit = 1, FromEnds ends = {}) {
    for (int i = 0; i + 1 < count(breaks); ++i) {
        const Interval span{(breaks[i] - centre) / unit, (breaks[i + 1] - centre) / unit};
        append(texels, span.from, span.at((1 + pivotOf(i, count(breaks) - 1, ends)) / 2),
               2 / span.length(), 0);
    }
}

FromEnds polesAcross(const Surface& surface, Direction across) {
    FromEnds poles{};
    for (const int end : {0, 1}) {
        Vec2 shares(0.37, 0.37);
        shares[across] = end;
        // Powers of a high degree lose accuracy far from their pivot.
        poles[end] =
            surface.degree(across) <= 5 && !isRegular(surface.evaluate(surface.atShares(shares)));
    }
    return poles;
}

/// Rewrites powers of t, which lie `stride` apart, as powers of t - pivot.
void shiftPowers(std::span<Vec4> powers, int degree, std::size_t stride, double pivot) {
    for (int i = 0; i < degree && pivot != 0; ++i) {
        for (int k = degree - 1; k >= i; --k) {
            powers[k * stride] += pivot * powers[(k + 1) * stride];
        }
    }
}

/// The degree in u beyond which no term changes a second derivative by more than floats notice.
int visibleDegree(const PolynomialSurface& surface) {
    const int orderU = surface.degree(U) + 1;
    const int orderV = surface.degree(V) + 1;
    const std::vector<Vec4>& coefficients = surface.coefficients();
    int degree = 1;
    for (int cell = 0; cell < count(coefficients); cell += orderU * orderV) {
        const double speed = coefficients[cell + orderV].norm();
        for (int k = (degree + 1) * orderV; k < orderU * orderV; ++k) {
            const int power = k / orderV;
            if (coefficients[cell + k].norm() * square(power) > 1e-6 * speed) {
                degree = power;
            }
        }
    }
    return degree;
}

void appendPolynomial(std::vector<Texel>& texels, const PolynomialSurface& surface, int degreeU,
                      const ParameterFrame& frame, const Vec3& origin,
                      const std::array<FromEnds, 2>& poles = {}) {
    const std::array spans{surface.axis(U).spans(), surface.axis(V).spans()};
    append(texels, degreeU, surface.degree(V), spans[U], spans[V]);
    for (const Direction d : {U, V}) {
        appendSpans(texels, surface.breaks(d), frame.centre[d], frame.unit[d], poles[d]);
    }
    const std::size_t orderV = surface.degree(V) + 1;
    std::vector<Vec4> powers((surface.degree(U) + 1) * orderV);
    for (int cell = 0; cell < spans[U] * spans[V]; ++cell) {
        std::ranges::copy(
            std::span(surface.coefficients()).subspan(cell * powers.size(), powers.size()),
            powers.begin());
        for (std::size_t j = 0; j < orderV; ++j) {
            shiftPowers(std::span(powers).subspan(j), surface.degree(U), orderV,
                        pivotOf(cell / spans[V], spans[U], poles[U]));
        }
        for (std::size_t row = 0; row < powers.size(); row += orderV) {
            shiftPowers(std::span(powers).subspan(row), surface.degree(V), 1,
                        pivotOf(cell % spans[V], spans[V], poles[V]));
        }
        const double weight = surface.rational() ? powers[0].w() : 1;
        const Vec3 pivot = powers[0].head<3>() / weight;
        texels.emplace_back((pivot - origin).homogeneous().cast<float>());
        for (const Vec4& power : std::span(powers).first((degreeU + 1) * orderV).subspan(1)) {
            Vec4 c = power / weight;
            c.w() = surface.rational() ? c.w() : 0;
            c.head<3>() -= c.w() * pivot;
            texels.emplace_back(c.cast<float>());
        }
    }
}

void appendGraphs(std::vector<Texel>& texels, const PolynomialCurve& graphs) {
    const int spans = count(graphs.breaks()) - 1;
    append(texels, graphs.degree(), 0, spans, 0);
    appendSpans(texels, graphs.breaks());
    for (int span = 0; span < spans; ++span) {
        for (const Vec4& coefficient : graphs.piece(span)) {
            texels.emplace_back(coefficient.cast<float>());
        }
    }
}

void appendSides(SurfaceRecord& record, const AbcSurface& surface, const Vec3& origin) {
    std::vector<Texel>& texels = record.texels;
    record.sidesAt = count(texels);
    record.sides = count(surface.sides());
    for (const AbcSide& side : surface.sides()) {
        const Reparametrisation& kappa = side.kappa;
        append(texels, kappa.origin().x(), kappa.origin().y(), kappa.axis().x(), kappa.axis().y());
        append(texels, kappa.length(), side.weight.overhang, side.weight.width, 0);
        append(texels, 0, 0, static_cast<int>(side.weight.kind), side.weight.order);
    }
    for (int i = 0; i < record.sides; ++i) {
        const AbcSide& side = surface.sides()[i];
        const int parts = record.sidesAt + 3 * i + 2;
        texels[parts].x() = static_cast<float>(count(texels) - record.sidesAt);
        appendGraphs(texels, side.kappa.graphs());
        texels[parts].y() = static_cast<float>(count(texels) - record.sidesAt);
        appendPolynomial(texels, side.ribbon, visibleDegree(side.ribbon), {}, origin);
    }
}

} // namespace

ParameterFrame ParameterFrame::of(const Surface& surface) {
    if (dynamic_cast<const AbcSurface*>(&surface) != nullptr) {
        return {};
    }
    return {surface.domain().center(), surface.domain().sizes() / 2};
}

SurfaceRecord surfaceRecord(const Surface& surface, const Vec3& origin) {
    const auto* abc = dynamic_cast<const AbcSurface*>(&surface);
    const NurbsSurface& nurbs =
        abc != nullptr ? abc->base() : dynamic_cast<const NurbsSurface&>(surface);
    SurfaceRecord record;
    appendPolynomial(record.texels, nurbs.pieces(), nurbs.degree(U), ParameterFrame::of(surface),
                     origin, {polesAcross(nurbs, U), polesAcross(nurbs, V)});
    if (abc != nullptr) {
        appendSides(record, *abc, origin);
    }
    return record;
}

} // namespace selvage
