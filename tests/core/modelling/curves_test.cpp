#include "core/spline/descent.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

CurveJet<3> jetAtShare(const Curve3& curve, double share) {
    return curve.evaluate(curve.domain().at(share));
}

double distanceToCurve(const NurbsCurve3& curve, const Vec3& point) {
    return (curve.evaluate(nearestOnCurve(curve, point)).value - point).norm();
}

TEST(Curves, ConicsSatisfyTheirEquations) {
    const Editor editor = editorRunning("circle c 1,2,3 10 normal=x\n"
                                        "arc a 5,0,0 -3,4,0 0,-5,0\n"
                                        "ellipse e 0,0,0 20,0,0 7,0,8\n"
                                        "conic p -1,1,0 0,-1,0 1,1,0\n"
                                        "conic h 2,0.5,0 0.8,0.8,0 0.5,2,0 rho=0.5555555555555556");
    const std::map<std::string, std::function<double(const Vec3&)>> equations{
        {"c", [](const Vec3& p) { return (p - Vec3(1, 2, 3)).norm() - 10 + std::abs(p.x() - 1); }},
        {"a", [](const Vec3& p) { return p.norm() - 5; }},
        {"e", [](const Vec3& p) { return square(p.x() / 20) + square(p.z() / 8) - 1; }},
        {"p", [](const Vec3& p) { return p.y() - square(p.x()); }},
        {"h", [](const Vec3& p) { return p.x() * p.y() - 1; }}};
    for (const auto& [name, equation] : equations) {
        EXPECT_LT(worstOver(pointsOn(curveNamed(editor, name)), equation), 1e-13) << name;
    }
    EXPECT_TRUE(isNear(endOf(curveNamed(editor, "a")), Vec3(0, -5, 0), 1e-13));
}

TEST(Curves, PassThroughTheirPointsAndCloseSmoothly) {
    const std::string points = " 0,0,0 40,5,3 50,40,0 10,60,9 -20,30,0";
    for (const std::string maker : {"through", "curve"}) {
        Editor editor = editorRunning(fmt::format("{} c{} closed=yes", maker, points));
        editor.execute("move-points 1,2,3 c[0]");
        const NurbsCurve3& curve = curveNamed(editor, "c");
        EXPECT_TRUE(isNear(startOf(curve), endOf(curve), 1e-12));
        EXPECT_TRUE(isNear(curvatureVector(jetAtShare(curve, 0)),
                           curvatureVector(jetAtShare(curve, 1)), 1e-12));
    }
    const Editor open = editorRunning("through c" + points + " degree=4");
    for (const Vec3& point : entryNamed(open, "c").controlPoints()) {
        EXPECT_LT(distanceToCurve(curveNamed(open, "c"), point), 1e-10);
    }
}

TEST(Curves, JointsHoldWhicheverPointIsDragged) {
    for (const std::string joint : {"g1", "c1", "g2", "c2"}) {
        Editor editor = editorRunning("spline s 0,0,0 40,30,0 90,20,10 120,60,0 joints=" + joint);
        Random random(3);
        for (int point = 0; point < 10; ++point) {
            SCOPED_TRACE(fmt::format("{} {}", joint, point));
            const Vec3 by = random.point(3);
            const Vec3 wanted = entryNamed(editor, "s").controlPoints()[point] + by;
            editor.execute(fmt::format("move-points {},{},{} s[{}]", by[0], by[1], by[2], point));
            EXPECT_TRUE(isNear(entryNamed(editor, "s").controlPoints()[point], wanted, 1e-4));
            const NurbsCurve3& curve = curveNamed(editor, "s");
            for (const int span : {1, 2}) {
                const CurveJet<3> a = jetAtShare(curve.part(curve.basis().span(span - 1)), 1);
                const CurveJet<3> b = jetAtShare(curve.part(curve.basis().span(span)), 0);
                EXPECT_TRUE(isNear(a.d1.normalized(), b.d1.normalized(), 1e-9));
                EXPECT_TRUE(joint[0] == 'g' || isNear(a.d1, b.d1, 1e-8));
                EXPECT_TRUE(joint[1] == '1' ||
                            isNear(curvatureVector(a), curvatureVector(b), 1e-9));
                EXPECT_TRUE(joint != "c2" || isNear(a.d2, b.d2, 1e-7));
            }
        }
    }
}

TEST(Curves, EditingCommandsKeepTheShape) {
    const std::string start = "curve c 0,0,0 20,40,0 50,-10,20 80,30,0 100,0,0 weights=1,2,1,0.5,1";
    const Editor original = editorRunning(start);
    for (const std::string edits :
         {"insert-knot c at=0.3 times=2", "refine c", "raise-degree c by=3", "reverse c",
          "insert-knot c at=0.3\nremove-knot c at=0.3"}) {
        const Editor editor = editorRunning(fmt::format("{}\n{}", start, edits));
        EXPECT_LT(
            worstOver(pointsOn(curveNamed(original, "c")),
                      [&](const Vec3& p) { return distanceToCurve(curveNamed(editor, "c"), p); }),
            1e-10)
            << edits;
    }
    const Editor rejoined = editorRunning(start + "\nsplit c at=0.4\njoin-curves whole c2 c");
    EXPECT_LT(
        worstOver(pointsOn(curveNamed(original, "c")),
                  [&](const Vec3& p) { return distanceToCurve(curveNamed(rejoined, "whole"), p); }),
        1e-10);
}

TEST(Curves, ABlendKeepsCurvatureAsItsInputsChange) {
    Editor editor = editorRunning("arc a -10,10,0 -2.9289321881,2.9289321881,0 0,-10,0\n"
                                  "bezier b 60,-30,0 70,-10,5 90,-20,0\n"
                                  "blend-curves blend a@0,-10,0 b@60,-30,0");
    editor.execute("move-points 3,4,5 b[1]");
    const NurbsCurve3& blend = curveNamed(editor, "blend");
    for (const auto& [name, share] : {std::pair("a", 1.0), {"b", 0.0}}) {
        const CurveJet<3> theirs = jetAtShare(curveNamed(editor, name), share);
        const CurveJet<3> own = jetAtShare(blend, 1 - share);
        EXPECT_TRUE(isNear(own.value, theirs.value, 1e-12));
        EXPECT_TRUE(isNear(own.d1.normalized(), theirs.d1.normalized(), 1e-12));
        EXPECT_TRUE(isNear(curvatureVector(own), curvatureVector(theirs), 1e-12));
    }
}

TEST(Curves, ExtensionsGoOnByTheirLength) {
    for (const auto& [method, end] :
         {std::pair("natural", Vec3(-10 * std::sin(0.5), 10 * std::cos(0.5), 0)),
          {"reflection", Vec3(-10 * std::sin(0.5), 10 * std::cos(0.5), 0)},
          {"linear", Vec3(-5, 10, 0)}}) {
        const Editor editor = editorRunning(fmt::format(
            "arc a 10,0,0 8,6,0 0,10,0\nextend long a@0,10,0 length=5 method={}", method));
        EXPECT_TRUE(isNear(endOf(curveNamed(editor, "long")), end, 1e-6)) << method;
    }
}

TEST(Curves, ABiquinticCageGivesLasserAndBonneausDegreesAndTheExactImage) {
    Editor editor = editorRunning("line level 0,0,0 100,0,0\nline slanted 0,0,0 100,60,0\n"
                                  "bezier bent 0,60,0 50,0,0 100,60,0\n"
                                  "cage cage level slanted bent degree=5");
    const NurbsSurface flat = *entryNamed(editor, "cage").sourceNurbs();
    editor.execute("move-points 5,20,30 cage[2,3] cage[1,0]");
    const NurbsSurface& bent = *entryNamed(editor, "cage").sourceNurbs();
    for (const auto& [input, output, degree] : {std::tuple("level", "cage-curve", 5),
                                                {"slanted", "cage-curve2", 10},
                                                {"bent", "cage-curve3", 20}}) {
        const NurbsCurve3& image = curveNamed(editor, output);
        EXPECT_EQ(image.basis().degree(), degree);
        for (const double share : subdivided({0.0, 1.0}, 20)) {
            const Vec2 uv = descendOnSurface(
                flat, jetAtShare(curveNamed(editor, input), share).value, flat.domain().center());
            EXPECT_TRUE(isNear(jetAtShare(image, share).value, bent.evaluate(uv).value, 1e-9));
        }
    }
}

TEST(Curves, CubicsKeepTheToleranceAndTheTangent) {
    const Editor editor = editorRunning("sphere ball 0,0,0 50\n"
                                        "curve-on exact ball 0.1,0.3 0.3,0.7 0.6,0.4 0.8,0.6\n"
                                        "cubics cubic exact tolerance=0.001");
    const NurbsCurve3& exact = curveNamed(editor, "exact");
    const NurbsCurve3& cubic = curveNamed(editor, "cubic");
    EXPECT_LT(worstOver(pointsOn(exact), [](const Vec3& p) { return p.norm() - 50; }), 1e-11);
    EXPECT_EQ(cubic.basis().degree(), 3);
    EXPECT_EQ(cornersOf(cubic).size(), 2);
    EXPECT_LE(
        worstOver(pointsOn(exact, 500), [&](const Vec3& p) { return distanceToCurve(cubic, p); }),
        0.001);
}

} // namespace
} // namespace selvage::test
