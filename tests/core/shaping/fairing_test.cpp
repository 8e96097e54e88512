#include "core/base/search.h"
#include "core/deform/shape_locks.h"
#include "core/document/light_options.h"
#include "core/document/nets.h"
#include "core/document/targets.h"
#include "core/spline/descent.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

double distanceBetween(const Face& a, const Face& b) {
    return farthest(Target({std::make_shared<Face>(a)}), Target({std::make_shared<Face>(b)})).value;
}

TEST(Fairing, SmoothingKeepsItsBoundItsBorderAndWhatIsNotSelected) {
    const Editor dented = example("dented-panel");
    Editor editor = dented;
    const double before = figureOf(editor, "curvatures", "smallest_radius");
    editor.execute("smooth panel strength=0.6 deviation=0.3 border=g1");
    const double moved = distanceBetween(faceNamed(editor, "panel"), faceNamed(dented, "panel"));
    EXPECT_LE(moved, 0.3);
    EXPECT_GT(moved, 0.25);
    EXPECT_GT(figureOf(editor, "curvatures", "smallest_radius"), 1.1 * before);
    EXPECT_TRUE(isNear(faceNamed(editor, "panel").shapeAt({0.3, 0}).normal,
                       faceNamed(dented, "panel").shapeAt({0.3, 0}).normal, 1e-14));

    editor = dented;
    editor.execute("smooth panel strength=1 deviation=5 points=panel[6,4]");
    std::vector<Vec3> expected = netOf(entryNamed(dented, "panel")).control().points;
    expected[6 * 11 + 4].z() += 1.6; // The dent is taken out again.
    for (int i = 0; i < count(expected); ++i) {
        EXPECT_TRUE(isNear(entryNamed(editor, "panel").controlPoints()[i], expected[i],
                           i == 70 ? 0.05 : 0));
    }
}

TEST(Fairing, SmoothingACurveRemovesItsFalseInflections) {
    Random random(3);
    std::string line = "curve c";
    for (int i = 0; i <= 30; ++i) {
        line += " " + pointWord({4.0 * i, 0.3 * i * (30 - i) / 4 + random.between(-0.2, 0.2), 0});
    }
    Editor editor = editorRunning(line + "\ncomb k c");
    EXPECT_GT(figureOf(editor, "measure k", "inflections"), 4);
    editor.execute("smooth c strength=0.4 deviation=0.5 border=g0");
    EXPECT_EQ(figureOf(editor, "measure k", "inflections"), 0);
}

TEST(Fairing, SmoothingHighlightsCutsTheScoreFiveTimesWithinTheBound) {
    const Editor dented = example("dented-panel");
    Editor editor = dented;
    const double before = figureOf(editor, "smoothness count=90", "score");
    editor.execute("smooth-highlights panel deviation=1 count=90");
    EXPECT_LT(figureOf(editor, "smoothness count=90", "score"), before / 5);
    EXPECT_LE(distanceBetween(faceNamed(editor, "panel"), faceNamed(dented, "panel")), 1);
}

/// How far the lines of the middle light lie from a place.
double distanceToHighlight(const Editor& editor, const LightRig& rig, const Vec2& shares) {
    const FacePtr face = entryNamed(editor, "panel").face;
    double least = infinity;
    for (const std::vector<Vec2>& line : lightLines(FaceGrid(face, 60), rig, 0)) {
        for (int i = 1; i < count(line); ++i) {
            least = std::min(least, distanceToSegment(face->shapeAt(shares).point,
                                                      face->shapeAt(line[i - 1]).point,
                                                      face->shapeAt(line[i]).point));
        }
    }
    return least;
}

TEST(Fairing, AHighlightLineRunsWhereItIsDrawnOrDragged) {
    Editor editor = example("highlight-drag");
    const LightRig rig = rigOf(*entryNamed(editor, "line").object.construction());
    for (const double u : subdivided({0, 1}, 20)) {
        EXPECT_LT(distanceToHighlight(editor, rig, {u, 0.46 + 0.32 * u * (1 - u)}), 0.5) << u;
    }
    editor.execute("delete line");
    EXPECT_GT(distanceToHighlight(editor, rig, {0.5, 0.46}), 20);
    const auto at = [&](double v) { return faceNamed(editor, "panel").shapeAt({0.5, v}).point; };
    editor.execute(fmt::format("pull-highlight panel@{} {} count=60 stage={} stage-radius={}",
                               pointWord(at(0.54)), pointWord(at(0.46) - at(0.54)),
                               pointWord(rig.centre), rig.radius));
    EXPECT_LT(distanceToHighlight(editor, rig, {0.5, 0.46}), 3); // 1% of the width
}

TEST(Fairing, TheFairCurveOfARegularPolygonIsACircle) {
    std::string line = "fair-curve c";
    for (int i = 0; i < 5; ++i) {
        line += " " + pointWord(30 * Vec3(std::cos(0.4 * pi * i), 0, std::sin(0.4 * pi * i)));
    }
    const Editor editor = editorRunning(line + " closed=yes tolerance=1e-7");
    EXPECT_LT(
        worstOver(pointsOn(curveNamed(editor, "c")), [](const Vec3& p) { return p.norm() - 30; }),
        1e-7);
}

TEST(Fairing, AFairCurveHasPiecewiseLinearCurvature) {
    const std::vector<Vec3> points{{0, 0, 0},   {20, 14, 0},  {45, 9, 0},
                                   {52, -8, 0}, {80, -12, 0}, {90, 20, 0}};
    for (const char* closed : {"no", "yes"}) {
        std::string line = fmt::format("fair-curve c closed={} tolerance=1e-8", closed);
        for (const Vec3& point : points) {
            line += " points=" + pointWord(point);
        }
        const NurbsCurve3 curve = curveNamed(editorRunning(line), "c");
        const auto curvature = [&](double t) {
            return curve.evaluate(t).d1.cross(curve.evaluate(t).d2).z();
        };
        for (int i = 1; i + 1 < count(points); ++i) {
            const Interval piece{nearestOnCurve(curve, points[i]),
                                 nearestOnCurve(curve, points[i + 1])};
            EXPECT_TRUE(isNear(curve.evaluate(piece.from).value, points[i], 1e-8));
            EXPECT_NEAR(curvature(piece.from - 1e-7), curvature(piece.from + 1e-7), 1e-7);
            EXPECT_NEAR(curve.evaluate(piece.at(0.3)).d1.norm(), 1, 1e-6);
            EXPECT_NEAR(curvature(piece.at(0.3)),
                        std::lerp(curvature(piece.from), curvature(piece.to), 0.3), 1e-6);
        }
    }
    expectRefused("", "fair-curve c 0,0,0 9,0,0 9,9,0 0,9,5", "one plane");
    expectRefused("", "fair-curve c 0,0,0 9,0,0 9,0,0", "coincide");
}

const std::string frameScript =
    "bezier a 0,0,0 0,12,14 0,45,24 0,100,0\nbezier b 150,0,0 150,55,20 150,88,11 150,100,0\n"
    "bezier r 0,0,0 75,0,12 150,0,0\nbezier s 150,100,0 75,100,12 0,100,0\n";

TEST(Fairing, TheSurfaceThroughEvolutesMeetsItsCurvesAndIsTuned) {
    Editor editor = editorRunning(frameScript + "evolute-surface e a b r s");
    for (const char* name : {"a", "b", "r", "s"}) {
        EXPECT_LT(farthestFrom(faceNamed(editor, "e"), pointsOn(curveNamed(editor, name))), 0.001)
            << name;
    }
    EXPECT_LT(figureOf(editor, "measure e", "score"),
              figureOf(editor, "measure e", "untuned_score") / 1.2);

    Editor tube = editorRunning(
        "arc a 0,-30,40 0,0,50 0,30,40\narc b 90,-30,40 90,0,50 90,30,40\n"
        "line r 0,-30,40 90,-30,40\nline s 0,30,40 90,30,40\nevolute-surface e a b r s");
    EXPECT_LT(worstOver(pointsOn(faceNamed(tube, "e")),
                        [](const Vec3& p) { return p.tail<2>().norm() - 50; }),
              0.001);
    expectRefused(frameScript + "move-points 0,0,-50 a[2]", "evolute-surface e a b r s",
                  "inflection");
    expectRefused(frameScript + "move-points 9,0,0 a[2]", "evolute-surface e a b r s",
                  "not planar");
    expectRefused(frameScript + "move-points 0,0,1 r[0] alone=yes", "evolute-surface e a b r s",
                  "gap");
}

/// Fiorot & Schiavon's cubic with legs 1, h and r h h, which turns by `first` and then `second`.
NurbsCurve3 cubicOf(double h, double r, double first, double second) {
    const Vec3 third = Vec3::UnitX() + h * Vec3(std::cos(first), std::sin(first), 0);
    const Vec3 last =
        third + r * h * h * Vec3(std::cos(first + second), std::sin(first + second), 0);
    return {Basis::bezier(3), {{Vec3::Zero(), Vec3::UnitX(), third, last}, {}}};
}

TEST(ShapeLocks, MonotoneCurvatureEndsWhereFiorotAndSchiavonSay) {
    const ShapeLock lock{ShapeLock::Kind::Monotone};
    const auto limit = [&](double r, double first, double second) {
        return lastThatHolds([&](double h) { return lock.holdsOn(cubicOf(h, r, first, second)); },
                             {3, 0.9});
    };
    EXPECT_NEAR(limit(1, pi / 7, pi / 16), 0.9950, 1e-4);
    EXPECT_NEAR(limit(1, pi / 4, pi / 8), 1.3624, 1e-4);
    EXPECT_NEAR(limit(1.5, pi / 5, pi / 4), 1.7141, 1e-4);
    // For r < 1 their condition (14) is sufficient, and asks 1 / r times as much as is necessary.
    EXPECT_NEAR(limit(0.95, pi / 4, pi / 5) / 0.95, 1.4441, 1e-4);
    EXPECT_NEAR(limit(0.9, pi / 5, pi / 6) / 0.9, 1.2863, 1e-4);
}

TEST(ShapeLocks, EachKindSurvivesRandomDrags) {
    Random random(9);
    for (const auto& [kind, curve, counted, expected] :
         {std::tuple("convex", "0,0,0 10,20,0 30,30,0 60,30,0 80,20,0 90,0,0", "inflections", 0),
          {"inflection", "0,0,0 10,20,0 30,25,0 60,-25,0 80,-20,0 90,0,0", "inflections", 1},
          {"monotone", "0,0,0 10,0,0 28,8,0 54,36,0", "extrema", 0}}) {
        Editor editor = editorRunning(fmt::format(
            "curve c {}\nshape-lock l c@0,0,0 c kind={}\ncomb k c teeth=400", curve, kind));
        const std::string before = documentText(editor.document());
        for (int step = 0; step < 12; ++step) {
            editor.execute(step % 3 == 2
                               ? fmt::format("pull c@{} {}", pointWord(random.point(50)),
                                             pointWord(random.point(9)))
                               : fmt::format("move-points {} c[{}]", pointWord(random.point(25)),
                                             random.integer(0, 3)));
            EXPECT_EQ(figureOf(editor, "measure k", counted), expected) << kind;
            EXPECT_TRUE(unmetConstraints(editor.document()).empty());
        }
        EXPECT_NE(documentText(editor.document()), before);
    }
    expectRefused("curve c 0,0,0 9,9,0 20,-9,0 30,0,0", "shape-lock l c@0,0,0 c", "not convex");
}

TEST(ShapeLocks, AStraightSpanHasFourCollinearPointsThatStayOnTheirLine) {
    Editor editor =
        editorRunning("curve c 0,0,0 10,20,0 30,30,0 50,33,0 70,32,0 90,28,0 110,18,0 120,0,0\n"
                      "shape-lock l c@53,33,0 c@67,32,0 kind=straight\nmove-points 3,9,0 "
                      "c[3]\npull c@10,18,0 0,5,0 reach=1");
    const std::span<const Vec3> points = entryNamed(editor, "c").controlPoints();
    for (const int i : {3, 4}) {
        EXPECT_LT(distanceToSegment(points[i], points[2], points[5]), 1e-6);
    }
}

} // namespace
} // namespace selvage::test
