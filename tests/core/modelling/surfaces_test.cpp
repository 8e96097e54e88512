#include "core/analysis/measures.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

double offTorus(const Vec3& p) {
    return std::hypot(p.head<2>().norm() - 30, p.z()) - 10;
}

double areaOfModel(const Editor& editor) {
    return totalArea(editor.document().faces().model);
}

void expectThrough(const Editor& editor, std::initializer_list<const char*> curves,
                   double tolerance) {
    for (const char* name : curves) {
        EXPECT_LE(farthestFrom(faceNamed(editor, "s"), pointsOn(curveNamed(editor, name), 30)),
                  tolerance)
            << name;
    }
}

constexpr const char* twoPatches =
    "patch a 3 3 0,0,0 0,20,6 0,40,0 30,0,4 30,20,15 30,40,3 60,0,0 60,20,9 60,40,2\n"
    "patch b 3 4 90,40,0 90,25,5 90,15,5 90,0,0 120,40,0 120,25,9 120,15,2 120,0,5 "
    "150,40,-9 150,25,0 150,15,0 150,0,-9\n";

TEST(Surfaces, PrimitivesAndSweepsHaveTheirClosedFormAreas) {
    for (const auto& [script, area, freeEdges] :
         {std::tuple("plane s 0,0,0 30,0,20 normal=y", 600.0, 4),
          {"cylinder s 1,2,3 1,32,43 10", 1000 * pi, 2},
          {"cone s 0,0,0 0,0,40 30", 1500 * pi, 1},
          {"sphere s 5,5,5 10 normal=1,1,0", 400 * pi, 0},
          {"torus s 0,0,0 30 tube=10", 1200 * pi * pi, 0},
          {"triangle s 0,0,0 30,0,0 0,40,0", 600.0, 3},
          {"circle c 0,0,0 10\nextrude s c length=-7", 140 * pi, 2},
          {"curve c 0,0,0 30,0,0 30,40,0 degree=1\nextrude s c length=2", 140.0, 6},
          {"circle c 30,0,0 10 normal=y\nrevolve s c 0,0,0 0,0,1 angle=90", 300 * pi * pi, 2},
          {"circle c 30,0,0 10 normal=y\ncircle r 0,0,0 30\nsweep s c r", 1200 * pi * pi, 0}}) {
        const Editor editor = editorRunning(script);
        EXPECT_NEAR(areaOfModel(editor), area, 1e-5 * area) << script;
        EXPECT_EQ(freeEdgesOf(editor), freeEdges) << script;
    }
}

TEST(Surfaces, ClosedOnesFaceOutward) {
    EXPECT_NEAR(closedVolumeOf(editorRunning("sphere s 0,0,0 10")), 4000 * pi / 3, 4);
    EXPECT_NEAR(closedVolumeOf(editorRunning("curve c 0,0,0 10,0,0 10,0,20 0,0,20 degree=1\n"
                                             "revolve s c 0,0,0 0,0,-1")),
                2000 * pi, 4);
}

TEST(Surfaces, ALoftDoesNotTwistHoweverItsSectionsRun) {
    const Editor editor = editorRunning("circle a 0,0,0 10\ncircle b 0,0,20 10 normal=-z\n"
                                        "circle c 0,0,50 10\nrotate 0,0,0 180 c\nloft s a b c");
    EXPECT_LT(worstOver(pointsOn(faceNamed(editor, "s")),
                        [](const Vec3& p) { return p.head<2>().norm() - 10; }),
              1e-9);
    const Editor turned = editorRunning("circle a 0,0,0 10\ncircle b 0,0,20 10\n"
                                        "rotate 0,0,0 50 b\nloft s a b");
    EXPECT_LT(worstOver(pointsOn(faceNamed(turned, "s")),
                        [](const Vec3& p) { return p.head<2>().norm() - 10; }),
              1e-3);
}

TEST(Surfaces, AClosedLoftIsSmoothAtItsSeam) {
    const Editor editor =
        editorRunning("bezier a 30,0,0 40,0,10 30,0,20\n"
                      "curve b 0,20,25 0,30,15 0,28,5 0,20,0\n"
                      "line c -30,0,0 -35,0,20\nbezier d 0,-25,0 0,-40,9 0,-20,20\n"
                      "loft s a b c d closed=yes");
    expectThrough(editor, {"a", "b", "c", "d"}, 1e-9);
    EXPECT_EQ(freeEdgesOf(editor), 2);
    expectExact(worstJoinOf(editor, "s"));
}

TEST(Surfaces, CoonsNetworkAndTwoRailSweepMeetTheirCurves) {
    const std::string border =
        "bezier a 0,0,0 50,-10,20 100,0,0\nbezier b 100,60,0 50,80,10 0,60,0\n"
        "arc c 0,0,0 0,30,12 0,60,0\nbezier d 100,60,0 105,30,9 100,0,0\n";
    expectThrough(editorRunning(border + "coons s a b d c"), {"a", "b", "c", "d"}, 1e-4);
    expectThrough(editorRunning(border + "sweep-two s c a b"), {"a", "b", "c"}, 1e-4);
    expectThrough(
        editorRunning(border + "through e 50,70,5 50,30,25 50,-5,10\nnetwork s e a c d b"),
        {"a", "b", "c", "d", "e"}, 1e-4);
    expectThrough(editorRunning(border + "line e 100,0,0 0,60,0\ncoons s e a c"), {"a", "c", "e"},
                  1e-4);
}

TEST(Surfaces, ABlendStaysExactBetweenNaturalOrTrimmedEdges) {
    for (const std::string trim : {"", "curve-on cut a 0.9,0 0.7,0.5 0.8,1\ntrim a@59,20,5\n"}) {
        SCOPED_TRACE(trim);
        Editor editor = editorRunning(twoPatches + trim + "blend s a@60,20,5 b@90,20,4");
        expectExact(worstJoinOf(editor, "s"));
        editor.execute("move-points 1,2,4 a[1,1] b[0,1]");
        expectExact(worstJoinOf(savedAndReopened(editor), "s"));
        EXPECT_EQ(freeEdgesOf(editor), 8);
    }
}

TEST(Surfaces, MatchedRowsAreALastingConstraint) {
    for (const auto& [name, continuity] : {std::pair("c0", Continuity::G0),
                                           {"g1", Continuity::G1},
                                           {"c1", Continuity::G1},
                                           {"g2", Continuity::G2}}) {
        SCOPED_TRACE(name);
        Editor editor = editorRunning(
            fmt::format("{}match-rows b@90,20,4 a@60,20,5 continuity={}", twoPatches, name));
        editor.execute("move-points 1,2,4 a[1,1] a[2,0]");
        editor.execute("move-points 2,1,3 b[1,1]");
        EXPECT_EQ(freeEdgesOf(editor), 6);
        expectExact(worstJoinOf(savedAndReopened(editor), "b"), continuity);
        EXPECT_EQ(worstJoinOf(editor, "b").angle > 1, continuity == Continuity::G0);
    }
}

TEST(Surfaces, TrianglesJoinWithC1AndSubdivide) {
    Editor editor =
        editorRunning("triangle a 0,0,0 60,0,0 30,50,0\ntriangle b 0,-5,0 60,-5,0 30,-50,9\n"
                      "match-rows b@30,-5,0 a@30,0,0 continuity=c1");
    editor.execute("move-points 0,0,12 a[5] a[1]");
    expectExact(worstJoinOf(editor, "b"), Continuity::G1);
    EXPECT_EQ(freeEdgesOf(editor), 4);

    Editor one = editorRunning("triangle a 0,0,0 60,0,0 30,50,0\nmove-points 0,0,20 a[5]");
    const double area = areaOfModel(one);
    one.execute("raise-degree a");
    one.execute("subdivide a");
    EXPECT_NEAR(areaOfModel(one), area, 1e-6 * area);
    EXPECT_EQ(freeEdgesOf(one), 6);
    expectExact(worstJoinOf(one, "a"));
}

TEST(Surfaces, ASmoothMirrorHoldsItsSeamThroughDrags) {
    Editor editor =
        editorRunning(std::string(twoPatches) + "delete b\nmirror m a across=x seam=smooth");
    editor.execute("move-points 3,2,4 a[0,1] a[1,2]");
    EXPECT_EQ(freeEdgesOf(editor), 6);
    expectExact(worstJoinOf(savedAndReopened(editor), "m"));
}

TEST(Surfaces, OffsetsKeepTheirDistanceAndThickeningCloses) {
    Editor editor = editorRunning(std::string(twoPatches) + "delete b\noffset o a distance=3");
    const NearestPointFinder finder({entryNamed(editor, "a").face});
    EXPECT_LE(worstOver(pointsOn(faceNamed(editor, "o")),
                        [&](const Vec3& p) { return finder.nearest(p).distance - 3; }),
              0.001);
    editor.execute("undo");
    editor.execute("thicken t a distance=-2");
    EXPECT_NEAR(closedVolumeOf(editor) / totalArea(Model({entryNamed(editor, "a").face})), 2, 0.1);

    Editor tube = editorRunning("cylinder c 0,0,0 0,0,10 10\nthicken t c distance=2");
    EXPECT_NEAR(closedVolumeOf(tube), 440 * pi, 1);
    tube.execute("set t distance 1");
    EXPECT_NEAR(closedVolumeOf(tube), 210 * pi, 1);
}

TEST(Surfaces, ExtendedToriStayExact) {
    for (const char* method : {"natural", "reflection"}) {
        const Editor editor = editorRunning(fmt::format(
            "arc c 40,0,0 38,0,6 30,0,10\nrevolve s c 0,0,0 0,0,1 angle=70\n"
            "extend e s@38,0,6 length=12 method={0}\nextend f e@25,17,10 length=4 method=natural",
            method));
        const Face& face = faceNamed(editor, "f");
        EXPECT_LT(worstOver(pointsOn(face), offTorus), 1e-11) << method;
        EXPECT_LT(roughBounds(face).min().y(), -11) << method;
    }
}

TEST(Surfaces, SplitMergeExplodeAndJoinKeepTheShape) {
    Editor editor = editorRunning(std::string(twoPatches) + "delete b");
    const Face original = faceNamed(editor, "a");
    editor.execute("split a at=0.3 direction=v");
    EXPECT_EQ(freeEdgesOf(editor), 6);
    editor.execute("explode a");
    EXPECT_EQ(freeEdgesOf(editor), 8);
    editor.execute("join a a2");
    EXPECT_EQ(freeEdgesOf(editor), 6);
    for (const char* line :
         {"merge a a2", "refine a", "raise-degree a", "reverse a direction=both"}) {
        editor.execute(line);
        EXPECT_LT(farthestFrom(faceNamed(editor, "a"), pointsOn(original)), 1e-10) << line;
    }
}

} // namespace
} // namespace selvage::test
