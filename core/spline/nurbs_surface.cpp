#include "core/spline/nurbs_surface.h"

#include "core/base/parallel.h"
#include "core/spline/polynomial_curve.h"

namespace selvage {
namespace {

/// Cells take (degree + 1)^2 times the memory of their control points; this caps it at 2 GiB.
constexpr double maxCoefficients = 64 << 20;

ControlPoints<3> validatedNet(const std::array<Basis, 2>& bases, ControlPoints<3> control) {
    control.validate(static_cast<std::size_t>(bases[U].size()) * bases[V].size());
    if (1.0 * count(bases[U].cells()) * count(bases[V].cells()) * (bases[U].degree() + 1) *
            (bases[V].degree() + 1) >
        maxCoefficients) {
        fail("{} by {} spans of degree {} by {} are more than one surface may have",
             bases[U].spans(), bases[V].spans(), bases[U].degree(), bases[V].degree());
    }
    return control;
}

std::size_t cellSize(const std::array<Basis, 2>& bases) {
    return static_cast<std::size_t>(bases[U].degree() + 1) * (bases[V].degree() + 1);
}

PolynomialSurface piecesOf(const std::array<Basis, 2>& bases, const ControlPoints<3>& control) {
    const std::vector<Vec4> net = control.homogeneous();
    PolynomialSurface::Axis u{bases[U].cells(), bases[U].degree()};
    PolynomialSurface::Axis v{bases[V].cells(), bases[V].degree()};
    std::vector<Vec4> coefficients(cellSize(bases) * u.spans() * v.spans());
    const int columns = bases[V].size();
    const int orderU = bases[U].degree() + 1;
    const std::size_t orderV = bases[V].degree() + 1;
    const auto toPowers = [&](Direction d, Interval span, std::span<Vec4> points) {
        bases[d].toBezier(span, points);
        bezierToPowers(points);
    };
    parallelFor(u.spans(), [&](int i) {
        // The cells of a strip share their work along u.
        const Interval across{u.breaks[i], u.breaks[i + 1]};
        const int firstRow = bases[U].firstOn(across);
        std::vector<Vec4> strip(static_cast<std::size_t>(columns) * orderU);
        for (int k = 0; k < count(strip); ++k) {
            strip[k] = net[(firstRow + k % orderU) * columns + k / orderU];
        }
        for (std::size_t first = 0; first < strip.size(); first += orderU) {
            toPowers(U, across, std::span(strip).subspan(first, orderU));
        }
        for (int j = 0; j < v.spans(); ++j) {
            const Interval along{v.breaks[j], v.breaks[j + 1]};
            const std::size_t firstColumn = bases[V].firstOn(along);
            for (int row = 0; row < orderU; ++row) {
                const std::span<Vec4> points =
                    std::span(coefficients)
                        .subspan(orderV * ((i * v.spans() + j) * orderU + row), orderV);
                for (std::size_t k = 0; k < orderV; ++k) {
                    points[k] = strip[(firstColumn + k) * orderU + row];
                }
                toPowers(V, along, points);
            }
        }
    });
    return {std::move(u), std::move(v), std::move(coefficients), control.rational()};
}

} // namespace

NurbsSurface::NurbsSurface(Basis u, Basis v, ControlPoints<3> control)
    : bases_{std::move(u), std::move(v)}, control_(validatedNet(bases_, std::move(control))),
      pieces_(piecesOf(bases_, control_)) {}

double NurbsSurface::weightAt(const Vec2& uv) const {
    const BasisValues inU = bases_[U].evaluate(uv.x(), 0);
    const BasisValues inV = bases_[V].evaluate(uv.y(), 0);
    double weight = 0;
    for (int i = 0; i <= degree(U); ++i) {
        for (int j = 0; j <= degree(V); ++j) {
            weight += inU.rows(0, i) * inV.rows(0, j) *
                      control_.weight(index(inU.first + i, inV.first + j));
        }
    }
    return weight;
}

NurbsSurface NurbsSurface::withPoints(std::vector<Vec3> points) const {
    return {bases_[U], bases_[V], {std::move(points), control_.weights}};
}

} // namespace selvage
