#include "core/fit/levin.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

using testing::HasSubstr;

const std::string bumpScript =
    "plane bump 200,0,0 220,20,0 spans=4\ndetach bump\nmove-points 0,0,6 bump[3,3]\n";

TEST(Paste, TheGapAndTheLeanConvergeAtThePapersOrders) {
    // The orders ask for a smooth base, so the detail keeps clear of the sphere's knots.
    Editor editor = editorRunning(
        bumpScript +
        "sphere ball 0,0,0 40\npaste d ball bump at=0.37,0.7 turn=20 scale=0.5 refine=1");
    const double gap = figureOf(editor, "measure d", "gap");
    const double angle = figureOf(editor, "measure d", "angle");
    const Face& face = faceNamed(editor, "d");
    EXPECT_LE(std::abs(face.shapeAt({0.31, 0}).point.norm() - 40), gap);
    EXPECT_NEAR(face.shapeAt({0.5, 0.5}).point.norm(), 40 + 3 * 4.0 / 9, 1e-3);
    editor.execute("set d refine 3");
    EXPECT_GT(std::log2(gap / figureOf(editor, "measure d", "gap")) / 2, 2.8);
    EXPECT_GT(std::log2(angle / figureOf(editor, "measure d", "angle")) / 2, 1.8);
}

TEST(Paste, ADetailSlidesTurnsScalesAndCarriesAnother) {
    Editor editor =
        editorRunning(bumpScript + "plane p 0,0,0 100,100,0\npaste d p bump at=0.5,0.5\npaste top "
                                   "d bump at=0.5,0.5 scale=0.3\n"
                                   "move-points 10,0,0 d[0]\nmove-points -10,15,0 d[1]");
    editor = savedAndReopened(editor);
    EXPECT_TRUE(isNear(faceNamed(editor, "d").shapeAt({1, 1}).point, Vec3(45, 65, 0), 1e-6));
    EXPECT_TRUE(
        isNear(faceNamed(editor, "top").shapeAt({0.5, 0.5}).point, Vec3(60, 50, 4 + 0.8), 0.01));
    expectRefused(bumpScript + "plane p 0,0,0 100,100,0", "paste d p bump at=0.02,0.5",
                  "reach over");
}

TEST(Paste, AJoinedDetailLeavesTheMeshClosedAsItSlides) {
    Editor editor = editorRunning(
        bumpScript +
        "sphere ball 0,0,0 40\npaste d ball bump at=0.4,0.55 joined=yes continuity=g2\nhide bump");
    editor.execute("move-points 0,3,4 d[0]");
    expectExact(worstJoinOf(editor, "d"));
    EXPECT_EQ(freeEdgesOf(editor), 0);
    EXPECT_NEAR(closedVolumeOf(editor, 0.005), 4 * pi * 64000 / 3 + 6 * 25, 100);
    EXPECT_THAT([&] { editor.execute("set d JOINED no"); }, failsWith("paste it again"));
}

TEST(Tube, ACircleGivesATorusAndTwoSpheresACone) {
    const Editor editor = editorRunning(
        "circle c 0,0,0 30\npipe ring c radii=8\ntube cone 0,0,50 40,0,50 radii=4,14");
    EXPECT_LT(
        worstOver(pointsOn(faceNamed(editor, "ring")),
                  [](const Vec3& p) { return std::hypot(p.head<2>().norm() - 30, p.z()) - 8; }),
        0.001);
    // Its side makes an angle with the axis whose sine is 10 / 40.
    EXPECT_LT(worstOver(pointsOn(faceNamed(editor, "cone")),
                        [](const Vec3& p) {
                            return std::hypot(p.y(), p.z() - 50) * std::sqrt(15.0 / 16) -
                                   p.x() / 4 - 4;
                        }),
              1e-9);
    EXPECT_EQ(freeEdgesOf(editor), 2);
}

TEST(Tube, ItWarnsWhereTheEnvelopeFailsAndItsSpheresAreDragged) {
    Editor editor = editorRunning("tube t 0,0,0 30,0,0 60,20,0 90,20,10 120,0,0 radii=5");
    EXPECT_THAT(entryNamed(editor, "t").warnings, testing::IsEmpty());
    const Vec3 out = entryNamed(editor, "t").handles[5] - entryNamed(editor, "t").handles[0];
    editor.execute(fmt::format("move-points {} t[5]", pointWord(out)));
    EXPECT_THAT(entryNamed(editor, "t").object.construction()->all<double>("radii"),
                testing::ElementsAre(testing::DoubleNear(10, 1e-9), 5, 5, 5, 5));
    EXPECT_THAT(editor.execute("set t radii 50,5,5,5,5").warnings,
                testing::ElementsAre(HasSubstr("no envelope")));
    EXPECT_THAT(editor.execute("tube u 0,0,0 40,5,0 0,10,0 radii=4").warnings,
                testing::ElementsAre(HasSubstr("crosses itself")));
    expectRefused("", "tube t 0,0,0 1,0,0 radii=1,9", "no envelope");
}

TEST(GeodesicOffset, IsEuclideanOnAPlaneAndAnAngleOnASphere) {
    Editor editor = editorRunning("plane p -50,-50,0 50,50,0\ncircle c 0,0,0 20\nproject ring c "
                                  "p\noffset-on wide ring distance=-12\n"
                                  "sphere s 200,0,0 30\ncircle d 200,0,0 10\nproject cap d s\n");
    EXPECT_LT(worstOver(pointsOn(curveNamed(editor, "wide")),
                        [](const Vec3& p) { return p.norm() - 32; }),
              1e-3);
    editor.execute("trim p@0,0,0 by=wide");
    EXPECT_NEAR(figureOf(editor, "measure p", "area"), 10000 - pi * 32 * 32, 0.1);
    editor = editorRunning("sphere s 0,0,0 30\nplane cutter -50,-50,10 50,50,10\nintersect ring s "
                           "cutter\noffset-on other ring distance=9");
    EXPECT_LT(worstOver(pointsOn(curveNamed(editor, "other")),
                        [](const Vec3& p) {
                            return 30 * std::abs(std::asin(p.z() / 30) - std::asin(1.0 / 3)) - 9;
                        }),
              1e-3);
    EXPECT_NEAR((pointsOn(curveNamed(editor, "other")).front() -
                 pointsOn(curveNamed(editor, "other")).back())
                    .norm(),
                0, 1e-3);
}

TEST(GeodesicOffset, CutsOffItsLoopAtACornerAndReachesTheBorder) {
    Editor editor =
        editorRunning("plane p 0,0,0 100,100,0\ncurve-on v p 0,0.7 0.5,0.2 1,0.7 "
                      "degree=1\noffset-on inner v distance=10\noffset-on in p@50,0,0 distance=7");
    EXPECT_LT(worstOver(pointsOn(curveNamed(editor, "inner")),
                        [](const Vec3& p) {
                            return distanceToSegment<3>({std::abs(p.x() - 50), p.y(), 0},
                                                        {0, 20, 0}, {50, 70, 0}) -
                                   10;
                        }),
              0.02);
    editor.execute("trim p@50,2,0 by=in");
    EXPECT_NEAR(figureOf(editor, "measure p", "area"), 9300, 0.01);
    editor.execute("trim p@50,95,0 by=inner");
    expectRefused("plane p 0,0,0 9,9,0", "offset-on far p@5,0,0 distance=70", "no place");
}

TEST(GeodesicOffset, PassesACollapsedEdge) {
    Editor editor = editorRunning("patch p 3 2 0,0,0 0,0,0 40,-20,0 40,20,0 80,-40,0 80,40,0\n"
                                  "curve-on c p 0,0.1 1,0.1 degree=1\noffset-on o c distance=9");
    EXPECT_LT(worstOver(pointsOn(curveNamed(editor, "o")),
                        [](const Vec3& p) {
                            return distanceToSegment<3>(p, {0, 0, 0}, {80, -32, 0}) - 9;
                        }),
              1e-3);
}

TEST(Subdivision, SabinsWeightsAreThePapers) {
    EXPECT_NEAR(sabinWeights(3).w, 1.23606797749979, 1e-13);
    EXPECT_NEAR(sabinWeights(3).gamma, 0.06524758424985, 1e-13);
    EXPECT_NEAR(sabinWeights(4).gamma, 0.25, 1e-13);
    EXPECT_NEAR(sabinWeights(5).w, 0.71850240323974, 1e-13);
    EXPECT_NEAR(sabinWeights(5).gamma, 0.40198344690335, 1e-13);
}

TEST(Subdivision, FourSidesReproduceAQuadric) {
    const auto turned = [](int side, const Vec2& v) {
        return Vec2(Eigen::Rotation2Dd(side * pi / 2) * v);
    };
    const auto height = [](const Vec2& p) { return square(p.x()) + 3 * p.x() * p.y(); };
    const LevinBorder border{4, [&](int side, double u) {
                                 const Vec2 p = turned(side, {u - 1, -1});
                                 const Vec2 d = turned(side, {0, 1});
                                 return std::array{LevinPoint(p.x(), p.y(), height(p), 0, 0, 0),
                                                   LevinPoint(d.x(), d.y(),
                                                              (height(p + d) - height(p - d)) / 2,
                                                              0, 0, 0)};
                             }};
    // The control point of x^2 over unit knots lies a third below it.
    const auto grids = subdivideHole(border, LevinPoint(0, 0, -1.0 / 3, 0, 0, 0), 6);
    for (const LevinPoint& vertex : grids[1]) {
        ASSERT_NEAR(vertex[2], height(vertex.head<2>()), 1e-4);
    }
}

TEST(Subdivision, TheFillIsTangentHasACentreAndMeshesClosed) {
    Editor editor = example("five-sided-fill");
    editor.execute("fill-method fill method=subdivision");
    const Vec3 centre = entryNamed(editor, "fill").handles.at(0);
    editor.execute("move-points 0,0,8 fill[0]");
    editor = savedAndReopened(editor);
    EXPECT_TRUE(isNear(entryNamed(editor, "fill").handles.at(0), centre + Vec3(0, 0, 8), 0.05));
    EXPECT_LT(figureOf(editor, "measure fill", "deviation"), 0.15);
    expectExact(worstJoinOf(editor), Continuity::G1);
    editor =
        editorRunning("cylinder c 0,0,0 0,0,20 10\nfill 0,0,30 method=subdivision\nfill 0,0,-1 g0");
    EXPECT_GT(closedVolumeOf(editor), 2000 * pi);
}

} // namespace
} // namespace selvage::test
