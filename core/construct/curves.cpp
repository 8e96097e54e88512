#include "core/construct/curves.h"

#include "core/spline/arc_length.h"
#include "core/spline/arcs.h"
#include "core/spline/row_fit.h"

namespace selvage {
namespace {

void requireEnoughPoints(int points, bool closed) {
    if (points < (closed ? 3 : 2)) {
        fail("{} curve needs at least {} points, but has {}", closed ? "a closed" : "a",
             closed ? 3 : 2, points);
    }
}

std::array<Vec3, 2> slopesAround(const Curve3& curve, double t) {
    return {curve.evaluate(std::nextafter(t, -infinity)).d1, curve.evaluate(t).d1};
}

std::span<const double> innerBreaks(const Curve3& curve) {
    return std::span(curve.breaks()).subspan(1, curve.breaks().size() - 2);
}

/// Appends to `chain` a curve that touches its end, if there is one.
bool lengthenChain(NurbsCurve3& chain, std::vector<NurbsCurve3>& loose, double gap) {
    for (auto next = loose.begin(); next != loose.end() && !isClosed(chain); ++next) {
        for (const bool backwards : {false, true}) {
            if ((endOf(chain) - (backwards ? endOf(*next) : startOf(*next))).norm() <= gap) {
                chain = asCurve(concatenated(rowsOf(chain),
                                             backwards ? rowsOf(*next).reversed() : rowsOf(*next)));
                loose.erase(next);
                return true;
            }
        }
    }
    return false;
}

} // namespace

NurbsCurve3 curveByControlPoints(const ControlPoints<3>& control, int degree, bool closed) {
    const int size = count(control.points);
    requireEnoughPoints(size, closed);
    control.validate(size);
    if (!closed) {
        degree = Basis::bezier(std::min(degree, size - 1)).degree();
        return {Basis::uniform(degree, size - degree), control};
    }
    const Basis basis = periodicBasis(Basis::uniform(degree, size));
    ControlPoints<3> wrapped;
    for (int i = 0; i < basis.size(); ++i) {
        wrapped.points.push_back(control.points[i % size]);
        if (control.rational()) {
            wrapped.weights.push_back(control.weights[i % size]);
        }
    }
    return {basis, std::move(wrapped)};
}

NurbsCurve3 curveThroughPoints(std::span<const Vec3> points, int degree, bool closed) {
    requireEnoughPoints(count(points), closed);
    Eigen::MatrixXd rows(points.size(), 4);
    for (int i = 0; i < count(points); ++i) {
        rows.row(i) = points[i].homogeneous();
    }
    return asCurve(interpolateRows(chordParameters(rows, closed), rows,
                                   Basis::bezier(degree).degree(), closed));
}

NurbsCurve3 arcThrough(const Vec3& start, const Vec3& middle, const Vec3& end) {
    const Vec3 a = middle - start;
    const Vec3 b = end - start;
    const Vec3 normal = a.cross(b);
    if (!(normal.norm() > 1e-7 * a.norm() * b.norm())) {
        fail("the three points of an arc must not lie on one line");
    }
    const Vec3 toCentre =
        (a.squaredNorm() * b - b.squaredNorm() * a).cross(normal) / (2 * normal.squaredNorm());
    const double sweep = 2 * angleBetween(a, end - middle);
    return ArcParameter({0, sweep})
        .curve(start + toCentre, -toCentre, toCentre.cross(normal.normalized()));
}

NurbsCurve3 conicArc(const Vec3& start, const Vec3& apex, const Vec3& end, double rho) {
    if (!(rho > 0 && rho < 1)) {
        fail("rho is {}, but must lie between 0 and 1", rho);
    }
    return {Basis::bezier(2), {{start, apex, end}, {1, rho / (1 - rho), 1}}};
}

double sizeOf(const NurbsCurve3& curve) {
    return diagonalOf(boundsOf(curve.control().points));
}

void requireLength(const NurbsCurve3& curve) {
    if (!(sizeOf(curve) > 1e-13 * startOf(curve).norm())) {
        fail("the curve would have no length");
    }
}

double nearestBreak(const Curve3& curve, double t) {
    return std::ranges::min(curve.breaks(), {}, [&](double knot) { return std::abs(knot - t); });
}

NurbsCurve3 reversed(const NurbsCurve3& curve) {
    return asCurve(rowsOf(curve).reversed());
}

Vec3 areaVector(const Curve3& curve) {
    const Vec3 origin = startOf(curve);
    Vec3 area = Vec3::Zero();
    Vec3 previous = Vec3::Zero();
    for (const double t : subdivided(curve.breaks(), 12)) {
        const Vec3 next = curve.evaluate(t).value - origin;
        area += std::exchange(previous, next).cross(next) / 2;
    }
    return area;
}

std::vector<double> cornersOf(const Curve3& curve) {
    std::vector<double> corners{curve.domain().from};
    for (const double t : innerBreaks(curve)) {
        if (const auto [before, after] = slopesAround(curve, t);
            angleBetween(before, after) > 1e-3) {
            corners.push_back(t);
        }
    }
    corners.push_back(curve.domain().to);
    return corners;
}

std::vector<NurbsCurve3> chained(std::vector<NurbsCurve3> curves, double gap) {
    std::vector<NurbsCurve3> chains;
    while (!curves.empty()) {
        NurbsCurve3 chain = curves.front();
        curves.erase(curves.begin());
        while (lengthenChain(chain, curves, gap)) {
        }
        for (NurbsCurve3 turned = reversed(chain); lengthenChain(turned, curves, gap);) {
            chain = reversed(turned);
        }
        chains.push_back(std::move(chain));
    }
    return chains;
}

NurbsCurve3 blendCurve(const BlendEnd& from, const BlendEnd& to, double bulge) {
    const double speed = bulge * (to.jet.value - from.jet.value).norm();
    if (!(speed > 0)) {
        fail("the two ends lie at the same place");
    }
    const auto rowsAt = [&](const BlendEnd& end, double way) {
        const Vec3 tangent = end.jet.d1.normalized();
        const Vec3 bend = curvatureVector(end.jet);
        std::vector<Row> rows(3, Row::Zero(4));
        rows[0] = end.jet.value.homogeneous();
        rows[1].head<3>() = way * speed * tangent;
        rows[2].head<3>() = square(speed) * bend;
        rows.resize(static_cast<int>(end.continuity) + 1);
        return rows;
    };
    return asCurve(hermiteSpline(rowsAt(from, 1), rowsAt(to, -1)));
}

NurbsCurve3 refittedByLength(const Curve3& curve, double tolerance) {
    constexpr int degree = 5;
    const ArcLength length(curve);
    std::vector<double> knots{0};
    for (const double t : cornersOf(curve)) {
        knots.insert(knots.end(), degree, std::min(1.0, length.upTo(t) / length.total()));
    }
    std::fill(knots.end() - degree, knots.end(), 1);
    knots.push_back(1);
    const auto pointAt = [&](double share) -> Row {
        return curve.evaluate(length.parameterAt(share)).value.homogeneous();
    };
    return asCurve(fitRows(pointAt, {degree, std::move(knots)}, tolerance));
}

NurbsCurve3 withSmoothParameter(const NurbsCurve3& curve, double tolerance) {
    const auto jumps = [&](double t) {
        const auto [before, after] = slopesAround(curve, t);
        return (before - after).norm() > 1e-6 * after.norm() && angleBetween(before, after) <= 1e-3;
    };
    return curve.control().rational() || std::ranges::any_of(innerBreaks(curve), jumps)
               ? refittedByLength(curve, tolerance)
               : curve;
}

} // namespace selvage
