#include "core/spline/composition.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

double choose(int n, int k) {
    return std::round(std::tgamma(n + 1) / std::tgamma(k + 1) / std::tgamma(n - k + 1));
}

Vec3 blossomOf(std::vector<Vec3> points, std::span<const double> arguments) {
    for (const double t : arguments) {
        for (int i = 0; i + 1 < count(points); ++i) {
            points[i] += t * (points[i + 1] - points[i]);
        }
        points.pop_back();
    }
    return points[0];
}

/// Equations (6) and (7) of Lasser & Bonneau, summed over every multi-index.
std::vector<Vec3> byTheoremOne(const NurbsSurface& patch, const std::vector<Vec2>& polygon) {
    const int n = count(polygon) - 1;
    const int l = patch.degree(U);
    const int m = patch.degree(V);
    std::vector<Vec3> points(n * (l + m) + 1, Vec3::Zero());
    for (int code = 0; code < std::pow(n + 1, l + m); ++code) {
        std::vector<double> arguments;
        int sum = 0;
        double factor = 1;
        for (int k = 0, rest = code; k < l + m; ++k, rest /= n + 1) {
            arguments.push_back(polygon[rest % (n + 1)][k < l ? U : V]);
            sum += rest % (n + 1);
            factor *= choose(n, rest % (n + 1));
        }
        std::vector<Vec3> column;
        for (int i = 0; i <= l; ++i) {
            const auto row = patch.control().points.begin() + patch.index(i, 0);
            column.push_back(blossomOf({row, row + m + 1}, std::span(arguments).subspan(l)));
        }
        points[sum] +=
            factor / choose(n * (l + m), sum) * blossomOf(column, std::span(arguments).first(l));
    }
    return points;
}

NurbsCurve2 curveWithin(Random& random, const Basis& basis, const Box2& box, bool rational) {
    ControlPoints<2> control;
    for (int i = 0; i < basis.size(); ++i) {
        control.points.push_back(random.within(box));
        if (rational) {
            control.weights.push_back(random.between(0.8, 1.3));
        }
    }
    return {basis, control};
}

TEST(Composition, HasTheBezierPointsOfTheoremOne) {
    Random random(40);
    for (int trial = 0; trial < 12; ++trial) {
        const NurbsSurface patch =
            wavySheet(random, Basis::bezier(1 + trial % 3), Basis::bezier(1 + trial % 2), false);
        const NurbsCurve2 curve =
            curveWithin(random, Basis::bezier(1 + trial / 4), patch.domain(), false);
        const std::vector<Vec3> expected = byTheoremOne(patch, curve.control().points);
        const NurbsCurve3 composed = compose(patch, curve, curve.domain()).value();
        ASSERT_EQ(composed.basis().size(), count(expected));
        for (int i = 0; i < count(expected); ++i) {
            EXPECT_TRUE(isNear(composed.control().points[i], expected[i], 1e-11));
        }
    }
}

TEST(Composition, AgreesWithPointwiseEvaluationAcrossKnotLines) {
    Random random(41);
    for (int trial = 0; trial < 60; ++trial) {
        const Basis u = randomBasis(random, random.integer(1, 4));
        const NurbsSurface sheet =
            wavySheet(random, u, randomBasis(random, random.integer(1, 4)), trial % 2 == 0);
        const NurbsCurve2 curve = curveWithin(random, randomBasis(random, random.integer(1, 3)),
                                              sheet.domain(), trial % 3 == 0);
        const NurbsCurve3 composed = compose(sheet, curve, curve.domain()).value();
        EXPECT_EQ(composed.basis().degree(),
                  curve.basis().degree() * (sheet.degree(U) + sheet.degree(V)));
        for (const double t : subdivided(curve.breaks(), 13)) {
            EXPECT_TRUE(isNear(composed.evaluate(t).value,
                               sheet.evaluate(curve.evaluate(t).value).value, 1e-11))
                << trial;
        }
    }
}

TEST(Composition, AParameterLineKeepsTheSurfacesDegree) {
    Random random(42);
    const NurbsSurface patch = wavySheet(random, Basis::bezier(5), Basis::bezier(3), true);
    EXPECT_EQ(compose(patch, NurbsCurve2::line({0, 0.3}, {1, 0.3}), {}).value().basis().degree(),
              5);
    EXPECT_EQ(compose(patch, NurbsCurve2::line({0.6, 0}, {0.6, 1}), {}).value().basis().degree(),
              3);
    EXPECT_FALSE(compose(patch, NurbsCurve2::line({0, 0}, {1, 1}), {}, 7));
}

} // namespace
} // namespace selvage::test
