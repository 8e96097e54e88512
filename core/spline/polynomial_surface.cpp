#include "core/spline/polynomial_surface.h"

#include "core/spline/curve.h"
#include "core/spline/local_shape.h"

#include <cstring>

// The kernels are compiled twice, and the loader picks the AVX2 version where the CPU has it.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define SELVAGE_KERNEL [[gnu::target_clones("arch=x86-64-v3", "default"), gnu::flatten]]
#else
#define SELVAGE_KERNEL [[gnu::flatten]]
#endif

namespace selvage {
namespace {

/// Eigen fixes its vector width when it is compiled; the compiler's own vectors follow the clone.
using Lanes [[gnu::vector_size(32)]] = double;

void load(Lanes& lanes, const Vec4& from) {
    std::memcpy(&lanes, from.data(), sizeof lanes);
}
Vec3 spatial(const Lanes& lanes) {
    return {lanes[0], lanes[1], lanes[2]};
}

/// One span of an axis, kept from point to point because neighbours in a batch often share it.
struct SpanCursor {
    int index = 0;
    double from = 0;
    double to = 0;
    double scale = 0;

    double localise(const std::vector<double>& breaks, double t) {
        if (!(t >= from && t < to)) {
            index = spanAt(breaks, t);
            from = breaks[index];
            to = breaks[index + 1];
            scale = 2 / (to - from);
        }
        return (t - from) * scale - 1;
    }
};

const Vec4* cellOf(const PolynomialSurface& surface, const SpanCursor& u, const SpanCursor& v) {
    const std::size_t cell = static_cast<std::size_t>(u.index) * surface.axis(V).spans() + v.index;
    return &surface.coefficients()[cell * (surface.degree(U) + 1) * (surface.degree(V) + 1)];
}

SELVAGE_KERNEL void jetKernel(const PolynomialSurface& surface, const Vec2& uv, SurfaceJet& jet) {
    SpanCursor u;
    SpanCursor v;
    const double s = u.localise(surface.breaks(U), uv.x());
    const double t = v.localise(surface.breaks(V), uv.y());
    const std::ptrdiff_t degreeV = surface.degree(V);
    const Vec4* cell = cellOf(surface, u, v);
    Jet<Lanes> h{};
    for (int i = surface.degree(U); i >= 0; --i) {
        const Vec4* row = cell + i * (degreeV + 1);
        Lanes value;
        Lanes dv{};
        Lanes dvv{};
        load(value, row[degreeV]);
        for (std::ptrdiff_t j = degreeV - 1; j >= 0; --j) {
            Lanes coefficient;
            load(coefficient, row[j]);
            dvv = dvv * t + dv;
            dv = dv * t + value;
            value = value * t + coefficient;
        }
        h.duu = h.duu * s + h.du;
        h.du = h.du * s + h.value;
        h.value = h.value * s + value;
        h.duv = h.duv * s + h.dv;
        h.dv = h.dv * s + dv;
        h.dvv = h.dvv * s + dvv;
    }
    h.du *= u.scale;
    h.dv *= v.scale;
    h.duu *= 2 * u.scale * u.scale;
    h.duv *= u.scale * v.scale;
    h.dvv *= 2 * v.scale * v.scale;
    if (surface.rational()) {
        h = h / ScalarJet{h.value[3], h.du[3], h.dv[3], h.duu[3], h.duv[3], h.dvv[3]};
    }
    jet = {spatial(h.value), spatial(h.du),  spatial(h.dv),
           spatial(h.duu),   spatial(h.duv), spatial(h.dvv)};
}

/// Leaves a zero normal where the derivatives give none. A `FixedDegreeV` of 0 stands for any
/// degree; the others let the compiler unroll the inner loop.
template <int FixedDegreeV>
void pointsOfDegree(const PolynomialSurface& surface, std::span<const Vec2> uvs,
                    std::span<OrientedPoint> out) {
    const int degreeU = surface.degree(U);
    const std::ptrdiff_t degreeV = FixedDegreeV > 0 ? FixedDegreeV : surface.degree(V);
    const bool rational = surface.rational();
    SpanCursor u;
    SpanCursor v;
    for (std::size_t k = 0; k < uvs.size(); ++k) {
        const double s = u.localise(surface.breaks(U), uvs[k].x());
        const double t = v.localise(surface.breaks(V), uvs[k].y());
        const Vec4* cell = cellOf(surface, u, v);
        Lanes point{};
        Lanes du{};
        Lanes dv{};
        for (int i = degreeU; i >= 0; --i) {
            const Vec4* row = cell + i * (degreeV + 1);
            Lanes value;
            Lanes slope{};
            load(value, row[degreeV]);
#pragma GCC unroll 5
            for (std::ptrdiff_t j = degreeV - 1; j >= 0; --j) {
                Lanes coefficient;
                load(coefficient, row[j]);
                slope = slope * t + value;
                value = value * t + coefficient;
            }
            du = du * s + point;
            point = point * s + value;
            dv = dv * s + slope;
        }
        if (rational) {
            point *= 1 / point[3];
            du -= du[3] * point;
            dv -= dv[3] * point;
        }
        const double x = du[1] * dv[2] - du[2] * dv[1];
        const double y = du[2] * dv[0] - du[0] * dv[2];
        const double z = du[0] * dv[1] - du[1] * dv[0];
        const double squaredArea = x * x + y * y + z * z;
        const Lanes squares = du * du + dv * dv;
        const double scale = squares[0] + squares[1] + squares[2];
        const double inverse = squaredArea > 1e-18 * scale * scale ? 1 / std::sqrt(squaredArea) : 0;
        out[k] = {spatial(point), {x * inverse, y * inverse, z * inverse}};
    }
}

SELVAGE_KERNEL void pointsKernel(const PolynomialSurface& surface, std::span<const Vec2> uvs,
                                 std::span<OrientedPoint> out) {
    switch (surface.degree(V)) {
    case 1:
        return pointsOfDegree<1>(surface, uvs, out);
    case 2:
        return pointsOfDegree<2>(surface, uvs, out);
    case 3:
        return pointsOfDegree<3>(surface, uvs, out);
    case 4:
        return pointsOfDegree<4>(surface, uvs, out);
    case 5:
        return pointsOfDegree<5>(surface, uvs, out);
    default:
        return pointsOfDegree<0>(surface, uvs, out);
    }
}

} // namespace

PolynomialSurface::PolynomialSurface(Axis u, Axis v, std::vector<Vec4> coefficients, bool rational)
    : axes_{std::move(u), std::move(v)}, coefficients_(std::move(coefficients)),
      rational_(rational) {}

SurfaceJet PolynomialSurface::evaluate(const Vec2& uv) const {
    SurfaceJet jet;
    jetKernel(*this, uv, jet);
    return jet;
}

void PolynomialSurface::evaluatePoints(std::span<const Vec2> uvs,
                                       std::span<OrientedPoint> out) const {
    pointsKernel(*this, uvs, out);
    for (std::size_t k = 0; k < uvs.size(); ++k) {
        if (out[k].normal.x() == 0 && out[k].normal == Vec3::Zero()) {
            out[k].normal = shapeAt(*this, uvs[k]).normal;
        }
    }
}

} // namespace selvage
