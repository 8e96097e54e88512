#include "tests/support/shapes.h"

#include "core/document/joining.h"
#include "core/spline/refinement.h"
#include "core/spline/row_spline.h"
#include "core/spline/sweeps.h"

#include <Eigen/LU>

namespace selvage::test {
namespace {

/// Takes values at even steps to the Bezier points of the polynomial through them.
Eigen::MatrixXd interpolationMatrix(int degree) {
    Eigen::MatrixXd values(degree + 1, degree + 1);
    for (int i = 0; i <= degree; ++i) {
        values.row(i) = Basis::bezier(degree).evaluate(ratio(i, degree), 0).rows.row(0);
    }
    return values.inverse();
}

} // namespace

Basis randomBasis(Random& random, int degree) {
    const bool clamped = random.integer(0, 2) > 0;
    std::vector<double> knots{random.between(-5, 5)};
    const auto extend = [&](int size, bool repeat) {
        for (int i = 0; i < size; ++i) {
            knots.push_back(knots.back() + (repeat ? 0 : random.between(0.2, 2)));
        }
    };
    extend(degree, clamped);
    for (int span = random.integer(0, 4); span > 0; --span) {
        extend(1, false);
        extend(random.integer(0, 2) == 0 ? random.integer(0, degree - 1) : 0, true);
    }
    extend(1, false);
    extend(degree, clamped);
    return {degree, std::move(knots)};
}

NurbsSurface wavySheet(Random& random, const Basis& u, const Basis& v, bool rational) {
    ControlPoints<3> control;
    for (int i = 0; i < u.size(); ++i) {
        for (int j = 0; j < v.size(); ++j) {
            const Vec3 jitter =
                random.point(1).cwiseProduct(Vec3(15.0 / u.size(), 15.0 / v.size(), 12));
            control.points.emplace_back(
                100 * Vec3(ratio(i, u.size() - 1), ratio(j, v.size() - 1), 0) + jitter);
            if (rational) {
                control.weights.push_back(random.between(0.7, 1.5));
            }
        }
    }
    return {u, v, std::move(control)};
}

NurbsSurface sphere(double radius, const Vec3& centre, Interval latitudes) {
    return revolve(
        ArcParameter(latitudes).curve(centre, radius * Vec3::UnitX(), radius * Vec3::UnitZ()),
        centre, Vec3::UnitZ(), ArcParameter({0, 2 * pi}));
}

NurbsSurface cylinder(double radius, double height) {
    return extrude(ArcParameter({0, 2 * pi})
                       .curve(Vec3::Zero(), radius * Vec3::UnitX(), radius * Vec3::UnitY()),
                   Vec3::UnitZ(), {0, height});
}

NurbsSurface torus(double major, double minor, Interval turn) {
    return revolve(ArcParameter({0, 2 * pi})
                       .curve(major * Vec3::UnitX(), minor * Vec3::UnitX(), minor * Vec3::UnitZ()),
                   Vec3::Zero(), Vec3::UnitZ(), ArcParameter(turn));
}

std::vector<CrossingPair> crossingPairs() {
    Random random(5);
    const auto sheet = [&](int degree, int spans, bool rational) {
        const Basis basis = Basis::uniform(degree, spans);
        return wavySheet(random, basis, basis, rational);
    };
    const auto tilted = [](const NurbsSurface& surface, double angle, const Vec3& shift) {
        std::vector<Vec3> points = surface.control().points;
        for (Vec3& point : points) {
            point = Eigen::AngleAxisd(angle, Vec3::UnitX()) * point + shift;
        }
        return surface.withPoints(points);
    };
    return {{"two cylinders", cylinder(30, 100), tilted(cylinder(20, 100), 1.4, {3, 50, 40})},
            {"torus and cylinder", torus(30, 10), tilted(cylinder(5, 120), 1.55, {1, 60, -1})},
            {"torus and sphere", torus(30, 10), sphere(25, {9, 4, 6})},
            {"two tori", torus(30, 10), tilted(torus(25, 8), 0.9, {7, 2, 1})},
            {"Bezier patches", sheet(3, 1, false), tilted(sheet(3, 1, false), 0.8, {3, 9, -30})},
            {"wavy sheets", sheet(3, 5, false), tilted(sheet(3, 6, true), 0.02, {3, 2, 0})}};
}

Document documentOf(const std::vector<NurbsSurface>& surfaces) {
    Document document;
    for (const NurbsSurface& surface : surfaces) {
        const Face face =
            untrimmedFace(std::make_shared<NurbsSurface>(surface), document.edgeIds());
        document.add({.name = fmt::format("s{}", document.entries().size() + 1),
                      .definition = std::make_shared<const Face>(face)});
    }
    joinSurfaces(document, std::nullopt);
    document.regenerate();
    return document;
}

LocalShape Graph::at(const Vec2& xy) const {
    const auto derivative = [&](int byX, int byY) {
        double sum = 0;
        for (int i = byX; i < 5; ++i) {
            for (int j = byY; j < 5; ++j) {
                const double factors = std::tgamma(i + 1) / std::tgamma(i + 1 - byX) *
                                       std::tgamma(j + 1) / std::tgamma(j + 1 - byY);
                sum += factors * c(i, j) * std::pow(xy.x() / 100, i - byX) *
                       std::pow(xy.y() / 100, j - byY);
            }
        }
        return Vec3(0, 0, sum * std::pow(100, 1 - byX - byY));
    };
    return shapeOf({Vec3(xy.x(), xy.y(), 0) + derivative(0, 0), Vec3::UnitX() + derivative(1, 0),
                    Vec3::UnitY() + derivative(0, 1), derivative(2, 0), derivative(1, 1),
                    derivative(0, 2)});
}

NurbsSurface Graph::over(const std::function<Vec2(double, double)>& map, int u, int v) const {
    const Basis basisU = Basis::bezier(4 * u);
    const Basis basisV = Basis::bezier(4 * v);
    ControlPoints<3> control;
    control.points.resize(static_cast<std::size_t>(basisU.size()) * basisV.size());
    for (int axis = 0; axis < 3; ++axis) {
        Eigen::MatrixXd values(basisU.size(), basisV.size());
        for (int k = 0; k < values.size(); ++k) {
            values(k / basisV.size(), k % basisV.size()) =
                at(map(ratio(k / basisV.size(), 4 * u), ratio(k % basisV.size(), 4 * v)))
                    .point[axis];
        }
        const Eigen::MatrixXd net =
            interpolationMatrix(4 * u) * values * interpolationMatrix(4 * v).transpose();
        for (int k = 0; k < net.size(); ++k) {
            control.points[k][axis] = net(k / basisV.size(), k % basisV.size());
        }
    }
    return {basisU, basisV, std::move(control)};
}

Ring randomRing(unsigned seed, int sides) {
    Random random(seed);
    Ring ring;
    for (int i = 0; i < 5; ++i) {
        for (int j = std::max(0, 2 - i); i + j < 5; ++j) {
            ring.graph.c(i, j) = random.between(-1, 1) * 0.22 / std::pow(2.8, i + j - 2);
        }
    }
    std::vector<Vec2> corners;
    for (int i = 0; i < sides; ++i) {
        const double angle = 2 * pi * (i + random.between(-0.15, 0.15)) / sides;
        corners.emplace_back(random.between(85, 115) * Vec2(std::cos(angle), std::sin(angle)));
    }
    for (int i = 0; i < sides; ++i) {
        const Vec2& a = corners[(i + 1) % sides];
        const Vec2& b = corners[i];
        const Vec2 middle = (a + b) / 2 + random.between(-0.08, 0.1) * turnedLeft(b - a);
        ring.patches.push_back(ring.graph.over(
            [&](double u, double v) -> Vec2 {
                return (1 + 0.6 * v) * (square(1 - u) * a + 2 * u * (1 - u) * middle + u * u * b);
            },
            2, 1));
    }
    return ring;
}

NurbsSurface withKnots(const NurbsSurface& surface, Direction along,
                       const std::vector<double>& knots) {
    const Basis finer = refinedBasis(surface.basis(along), surface.range(along), knots);
    return asSurface(rowsOf(surface, along).over(finer), along, surface.basis(otherThan(along)));
}

} // namespace selvage::test
