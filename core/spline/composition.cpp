#include "core/spline/composition.h"

#include "core/spline/crossings.h"

#include <numeric>

namespace selvage {
namespace {

/// Bezier coefficients times their binomials, so that a product is a convolution.
using ScaledBezier = std::vector<Vec4>;

std::vector<double> binomials(int degree) {
    std::vector<double> row{1};
    for (int i = 0; i < degree; ++i) {
        row.push_back(row.back() * (degree - i) / (i + 1));
    }
    return row;
}

/// One coordinate of the planar curve, as the ratio of two scaled Bezier polynomials.
struct Argument {
    std::vector<double> numerator;
    std::vector<double> denominator;
    double middle = 0; ///< Picks the surface's span.
};

Argument argumentOf(std::span<const Vec4> bezier, Direction direction, bool constant,
                    double middle) {
    if (constant) {
        return {{middle}, {1}, middle};
    }
    Argument argument{binomials(count(bezier) - 1), binomials(count(bezier) - 1), middle};
    for (int i = 0; i < count(bezier); ++i) {
        argument.numerator[i] *= bezier[i][direction];
        argument.denominator[i] *= bezier[i].w();
    }
    return argument;
}

/// De Boor's algorithm with a polynomial for its parameter. This adds up the paper's blossom
/// values level by level, where its sum over all multi-indices takes exponential time.
ScaledBezier deBoor(const Basis& basis, const Argument& at, std::vector<ScaledBezier> points) {
    const int degree = basis.degree();
    const std::span<const double> knots =
        std::span(basis.knots()).subspan(basis.firstOn({at.middle, at.middle}));
    ScaledBezier blend;
    for (int level = 1; level <= degree; ++level) {
        for (int i = 0; i <= degree - level; ++i) {
            const Interval span{knots[i + level], knots[i + degree + 1]};
            blend.assign(points[i].size() + at.numerator.size() - 1, Vec4::Zero());
            for (int k = 0; k < count(at.numerator); ++k) {
                const double right =
                    (at.numerator[k] - span.from * at.denominator[k]) / span.length();
                const double left = at.denominator[k] - right;
                for (int j = 0; j < count(points[i]); ++j) {
                    blend[j + k] += left * points[i][j] + right * points[i + 1][j];
                }
            }
            std::swap(points[i], blend);
        }
    }
    return std::move(points[0]);
}

std::vector<Vec4> composePiece(const NurbsSurface& surface, const Argument& u, const Argument& v) {
    const int firstU = surface.basis(U).firstOn({u.middle, u.middle});
    const int firstV = surface.basis(V).firstOn({v.middle, v.middle});
    std::vector<ScaledBezier> column;
    for (int i = 0; i <= surface.degree(U); ++i) {
        std::vector<ScaledBezier> row;
        for (int j = 0; j <= surface.degree(V); ++j) {
            const int index = surface.index(firstU + i, firstV + j);
            row.push_back(
                {surface.control().weight(index) * surface.control().points[index].homogeneous()});
        }
        column.push_back(deBoor(surface.basis(V), v, std::move(row)));
    }
    std::vector<Vec4> bezier = deBoor(surface.basis(U), u, std::move(column));
    const std::vector<double> scales = binomials(count(bezier) - 1);
    for (int i = 0; i < count(bezier); ++i) {
        bezier[i] /= scales[i];
    }
    return bezier;
}

} // namespace

std::optional<NurbsCurve3> compose(const NurbsSurface& surface, const NurbsCurve2& curve,
                                   Interval range, int highestDegree) {
    const std::vector<Vec2>& polygon = curve.control().points;
    std::array<bool, 2> constant{};
    int degree = 0;
    for (const Direction d : {U, V}) {
        constant[d] = std::ranges::all_of(polygon, [&](const Vec2& point) {
            return std::abs(point[d] - polygon[0][d]) <= 1e-15 * surface.range(d).length();
        });
        degree += constant[d] ? 0 : curve.basis().degree() * surface.degree(d);
    }
    if (degree < 1 || degree > std::min(highestDegree, maxDegree)) {
        return std::nullopt;
    }

    const std::vector<double> breaks =
        breaksAcrossGrid(curve, {range.low(), range.high()}, surface.breaks(U), surface.breaks(V));
    const std::vector<Vec4> planar = curve.control().homogeneous();
    std::vector<double> knots(degree + 1, breaks.front());
    std::vector<Vec4> points;
    for (int i = 0; i + 1 < count(breaks); ++i) {
        const Interval span =
            curve.basis().span(spanAt(curve.breaks(), std::midpoint(breaks[i], breaks[i + 1])));
        const Interval piece{span.clamp(breaks[i]), span.clamp(breaks[i + 1])};
        const auto first = planar.begin() + curve.basis().firstOn(piece);
        std::vector<Vec4> bezier(first, first + curve.basis().degree() + 1);
        curve.basis().toBezier(piece, bezier);
        const Vec2 middle = curve.evaluate(piece.at(0.5)).value;
        const std::vector<Vec4> composed =
            composePiece(surface, argumentOf(bezier, U, constant[U], middle.x()),
                         argumentOf(bezier, V, constant[V], middle.y()));
        points.insert(points.end(), composed.begin() + (i > 0 ? 1 : 0), composed.end());
        knots.insert(knots.end(), degree, breaks[i + 1]);
    }
    knots.push_back(breaks.back());
    if (!std::ranges::all_of(points, [](const Vec4& point) { return point.w() > 0; })) {
        return std::nullopt;
    }
    return NurbsCurve3(Basis(degree, std::move(knots)),
                       ControlPoints<3>::fromHomogeneous(points, surface.control().rational() ||
                                                                     curve.control().rational()));
}

} // namespace selvage
