#include "core/abc/abc_surface.h"
#include "render/face_records.h"

namespace selvage {
namespace {

void append(std::vector<Texel>& texels, double x, double y, double z, double w) {
    texels.emplace_back(Vec4(x, y, z, w).cast<float>());
}

void appendSpans(std::vector<Texel>& texels, const std::vector<double>& breaks, double centre = 0,
                 double unit = 1) {
    for (int i = 0; i + 1 < count(breaks); ++i) {
        const Interval span{(breaks[i] - centre) / unit, (breaks[i + 1] - centre) / unit};
        append(texels, span.from, span.at(0.5), 2 / span.length(), 0);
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
                      const ParameterFrame& frame, const Vec3& origin) {
    append(texels, degreeU, surface.degree(V), surface.axis(U).spans(), surface.axis(V).spans());
    for (const Direction d : {U, V}) {
        appendSpans(texels, surface.breaks(d), frame.centre[d], frame.unit[d]);
    }
    const int cellSize = (surface.degree(U) + 1) * (surface.degree(V) + 1);
    const std::vector<Vec4>& coefficients = surface.coefficients();
    for (int cell = 0; cell < count(coefficients); cell += cellSize) {
        const double weight = surface.rational() ? coefficients[cell].w() : 1;
        for (int k = 0; k < (degreeU + 1) * (surface.degree(V) + 1); ++k) {
            Vec4 c = coefficients[cell + k] / weight;
            if (!surface.rational()) {
                c.w() = k == 0 ? 1 : 0;
            }
            c.head<3>() -= c.w() * origin;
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
                     origin);
    if (abc != nullptr) {
        appendSides(record, *abc, origin);
    }
    return record;
}

} // namespace selvage
