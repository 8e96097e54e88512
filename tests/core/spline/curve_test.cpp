#include "core/spline/arcs.h"
#include "core/spline/chebyshev.h"
#include "core/spline/descent.h"
#include "core/spline/refinement.h"
#include "core/spline/row_spline.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

NurbsCurve3 randomCurve(Random& random, int degree) {
    const Basis basis = randomBasis(random, degree);
    ControlPoints<3> control;
    const bool rational = random.integer(0, 1) == 1;
    for (int i = 0; i < basis.size(); ++i) {
        control.points.push_back(random.point(1));
        if (rational) {
            control.weights.push_back(random.between(0.5, 2));
        }
    }
    return {basis, control};
}

TEST(NurbsCurve, IsTheWeightedMeanOfItsPointsAtAnyDegree) {
    Random random(2);
    for (int degree = 1; degree <= maxDegree; ++degree) {
        const NurbsCurve3 curve = randomCurve(random, degree);
        const std::vector<Vec4> points = curve.control().homogeneous();
        for (const double t : subdivided(curve.breaks(), 5)) {
            const BasisValues values = curve.basis().evaluate(t, 0);
            Vec4 sum = Vec4::Zero();
            for (int i = 0; i <= degree; ++i) {
                sum += values.rows(0, i) * points[values.first + i];
            }
            EXPECT_TRUE(isNear(curve.evaluate(t).value, sum.hnormalized(), 1e-12))
                << "degree " << degree;
        }
    }
}

TEST(NurbsCurve, KeepsItsShapeWhenCutOrRefined) {
    Random random(3);
    for (int trial = 0; trial < 100; ++trial) {
        const NurbsCurve3 curve = randomCurve(random, random.integer(1, 8));
        const Interval domain = curve.domain();
        for (const NurbsCurve3& other :
             {asCurve(rowsOf(curve).over(refinedBasis(
                  curve.basis(), domain, std::array{domain.at(random.between(0, 1))}))),
              curve.part(curve.basis().span(random.integer(0, curve.basis().spans() - 1))),
              curve.part({domain.at(random.between(0, 0.4)), domain.to}), curve.part(domain)}) {
            const double t = other.domain().at(random.between(0, 1));
            EXPECT_TRUE(isNear(other.evaluate(t).value, curve.evaluate(t).value, 1e-12));
        }
    }
}

TEST(NurbsCurve, AnArcHasItsRadiusAndCurvatureAndAngle) {
    const ArcParameter angles({0.3, 5.1});
    const NurbsCurve3 arc = angles.curve({1, 2, 3}, {7, 0, 0}, {0, 7, 0});
    for (const double angle : subdivided({0.3, 5.1}, 37)) {
        const CurveJet<3> jet =
            arc.evaluate(angles.at(angle, spanAt(angles.breaks(), angle)).value[0]);
        EXPECT_TRUE(
            isNear(jet.value, Vec3(1 + 7 * std::cos(angle), 2 + 7 * std::sin(angle), 3), 1e-13));
        EXPECT_NEAR(jet.d1.cross(jet.d2).norm() / std::pow(jet.d1.norm(), 3), 1.0 / 7, 1e-13);
    }
}

// The example on which Dyllong & Luther's pruning gives 1.21655.
TEST(NurbsCurve, TheNearestPointIsTheGlobalOne) {
    const NurbsCurve3 curve(Basis::bezier(3),
                            {.points = {{0, 0, 0}, {0.1, 2, 0}, {0.9, 2, 0}, {1, 0, 0}}});
    const Vec3 target(-0.2, 1.2, 0);
    EXPECT_NEAR((curve.evaluate(nearestOnCurve(curve, target)).value - target).norm(), 0.38778,
                5e-6);
}

TEST(NurbsCurve, RefusesBadControlPoints) {
    const auto make = [](const ControlPoints<3>& control) {
        return [=] { NurbsCurve3(Basis::bezier(1), control); };
    };
    EXPECT_THAT(make({{Vec3::Zero()}, {}}), failsWith("call for 2"));
    EXPECT_THAT(make({{Vec3::Zero(), Vec3::Ones()}, {1, 0}}), failsWith("weight 2", "positive"));
    EXPECT_THAT(make({{Vec3::Zero(), Vec3(0, std::nan(""), 0)}, {}}), failsWith("point 2"));
}

TEST(ChebyshevSeries, GivesTheExponentialsTaylorCoefficients) {
    ChebyshevSeries::Samples samples;
    for (int i = 0; i < ChebyshevSeries::size; ++i) {
        samples[i] = Vec3::Constant(std::exp(ChebyshevSeries::node(i)));
    }
    const ChebyshevSeries series(samples);
    EXPECT_LT(series.tail(), 1e-14);
    for (int k = 0; k < 6; ++k) {
        EXPECT_NEAR(series.powers(1e-14)[k].x(), 1 / std::tgamma(k + 1), 1e-10);
    }
}

} // namespace
} // namespace selvage::test
