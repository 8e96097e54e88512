#include "core/spline/polyline.h"
#include "core/spline/refinement.h"
#include "core/spline/row_fit.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

NurbsCurve3 scatteredCurve(Random& random, const Basis& basis, bool rational) {
    ControlPoints<3> control;
    for (int i = 0; i < basis.size(); ++i) {
        control.points.push_back(random.point(50));
        if (rational) {
            control.weights.push_back(random.between(0.5, 2));
        }
    }
    return {basis, control};
}

TEST(RowSpline, EditsKeepTheShapeOfCurvesAndSurfaces) {
    for (unsigned seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const NurbsSurface surface =
            wavySheet(random, randomBasis(random, random.integer(1, 7)),
                      randomBasis(random, random.integer(1, 7)), seed % 2 == 0);
        const Direction d = seed % 3 == 0 ? U : V;
        for (const RowSpline& rows :
             {rowsOf(surface, d),
              rowsOf(scatteredCurve(random, surface.basis(d), seed % 2 == 0))}) {
            const Interval domain = rows.domain();
            const double t = domain.at(random.between(0.1, 0.9));
            const RowSpline finer = rows.over(refinedBasis(rows.basis, domain, std::array{t}));
            const RowSpline rejoined =
                concatenated(rows.part({domain.from, t}), rows.part({t, domain.to}));
            const RowSpline reversed = rows.reversed();
            for (const RowSpline& edited : {finer, rows.raisedBy(2), rejoined, rows.clamped(),
                                            finer.withoutKnot(t), reversed.reversed()}) {
                for (const double share : subdivided({0.0, 1.0}, 17)) {
                    const Row expected = rows.at(domain.at(share));
                    const Row found = edited.at(edited.domain().at(share));
                    const Row back = reversed.at(reversed.domain().at(1 - share));
                    for (int k = 0; k < pointsIn(expected); ++k) {
                        ASSERT_TRUE(isNear(pointIn(found, k), pointIn(expected, k), 1e-12 * 140));
                        ASSERT_TRUE(isNear(pointIn(back, k), pointIn(expected, k), 1e-12 * 140));
                    }
                }
            }
        }
    }
}

TEST(Polyline, StaysWithinWhatIsAllowedOfTheCurve) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        Random random(seed);
        const NurbsCurve3 curve =
            scatteredCurve(random, randomBasis(random, random.integer(2, 9)), seed % 2 == 0);
        const std::vector<Vec3> line = polylineOf(curve, [](const Box3&) { return 0.1; });
        double worst = 0;
        for (const double t : subdivided(curve.breaks(), 50)) {
            const Vec3 point = curve.evaluate(t).value;
            double nearest = infinity;
            for (int i = 1; i < count(line); ++i) {
                const Vec3 chord = line[i] - line[i - 1];
                const double along = (point - line[i - 1]).dot(chord) / chord.squaredNorm();
                nearest = std::min(
                    nearest, (line[i - 1] + std::clamp(along, 0.0, 1.0) * chord - point).norm());
            }
            worst = std::max(worst, nearest);
        }
        EXPECT_LE(worst, 0.1) << seed;
        EXPECT_GT(worst, 0.01) << seed; // It wastes no points either.
    }
}

TEST(Polyline, DeCasteljauHalvesACubicAsByHand) {
    const NurbsCurve3 cubic(Basis::bezier(3), {{{0, 0, 0}, {0, 8, 0}, {8, 8, 0}, {16, 0, 8}}, {}});
    using testing::ElementsAre;
    EXPECT_THAT(deBoorLevels(cubic, 0.5),
                ElementsAre(cubic.control().points,
                            ElementsAre(Vec3(0, 4, 0), Vec3(4, 8, 0), Vec3(12, 4, 4)),
                            ElementsAre(Vec3(2, 6, 0), Vec3(8, 6, 2)), ElementsAre(Vec3(5, 6, 1))));
}

TEST(NurbsCurve, KeepsToLutterkortAndPetersBoundWhichIsSharpForLowDegrees) {
    for (int degree = 2; degree <= 6; ++degree) {
        std::vector<double> knots(12 + degree + 1);
        std::iota(knots.begin(), knots.end(), 0);
        const Basis basis(degree, knots);
        Random random(degree);
        ControlPoints<3> control;
        double bend = 0;
        for (int i = 0; i < basis.size(); ++i) {
            control.points.emplace_back(i, random.between(-1, 1), i * i);
            if (i >= 2) {
                bend = std::max(bend, std::abs((control.points[i] - 2 * control.points[i - 1] +
                                                control.points[i - 2])
                                                   .y()));
            }
        }
        const NurbsCurve3 curve(basis, control);
        const Vec3 gap = curve.evaluate(6 + (degree + 1) / 2.0).value - control.points[6];
        EXPECT_LE(std::abs(gap.y()), (degree + 1) / 24.0 * bend);
        EXPECT_NEAR(gap.z(), (degree + 1) / 24.0 * 2, 1e-12); // A parabola attains it.
    }
}

} // namespace
} // namespace selvage::test
