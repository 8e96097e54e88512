#include "core/analysis/measures.h"
#include "core/io/import.h"
#include "core/io/native_format.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"
#include "tests/support/refill.h"

namespace selvage::test {
namespace {

double distanceToFill(const Editor& editor, const Vec3& point) {
    return NearestPointFinder({entryNamed(editor, "fill").face}).nearest(point).distance;
}

double fillArea(const Editor& editor) {
    return totalArea(Model({entryNamed(editor, "fill").face}));
}

TEST(FillSides, TakesEdgesInAnyOrder) {
    const Ring ring = randomRing(20, 5);
    const double area = fillArea(filledRing(ring));
    for (const std::array<int, 5>& order : {std::array{4, 3, 2, 1, 0}, std::array{2, 0, 3, 1, 4}}) {
        Editor editor = editorOf(ring.patches);
        std::string line = "fill-sides";
        for (const int side : order) {
            line += " " + pointWord(ring.patches[side].evaluate({0.3, 0}).value);
        }
        editor.execute(line);
        expectExact(worstJoinOf(editor));
        EXPECT_NEAR(fillArea(editor), area, 1e-4 * area);
    }
}

TEST(FillSides, SpansCurvesBetweenTheirCrossingsAndFollowsThem) {
    Editor editor = editorRunning(R"(
        curve a -10,0,0 50,0,0
        curve b 40,40,0 40,-10,0
        curve c -5,30,0 45,30,0
        curve d 0,-5,0 0,35,0
        fill-sides a@20,0,0 c@20,30,0 b@40,15,0 d@0,15,0)");
    EXPECT_NEAR(fillArea(editor), 40 * 30, 1e-5);
    editor.execute("move-points 3,0,0 b[0] b[1]");
    EXPECT_NEAR(fillArea(editor), 43 * 30, 1e-5);
    EXPECT_NEAR(fillArea(savedAndReopened(editor)), 43 * 30, 1e-5);
}

TEST(FillSides, TwoSidesOneClosedCurveAndAnInnerLoop) {
    const Editor lens = editorRunning(R"(
        curve a 0,0,0 30,30,0 60,0,0
        curve b 0,0,0 30,-30,0 60,0,0
        fill-sides a@30,15,0 b@30,-15,0)");
    EXPECT_NEAR(fillArea(lens), 2 * 2.0 / 3 * 60 * 15, 1e-4);

    const Editor pierced = editorRunning(R"(
        curve outer 0,0,0 90,0,0 90,40,0 40,40,0 40,90,0 0,90,0 0,0,0 degree=1
        curve inner 10,10,0 25,10,0 25,25,0 10,25,0 10,10,0 degree=1
        fill-sides inner@15,10,0 outer@40,0,0)");
    EXPECT_NEAR(fillArea(pierced), 90 * 90 - 50 * 50 - 15 * 15, 1e-4);
}

TEST(FillSides, AnInnerLoopIsJoinedAsExactlyAsTheOuter) {
    Editor editor =
        editorOf({sphere(50, Vec3::Zero(), {0.5, 0.9}), sphere(50, Vec3::Zero(), {1.3, pi / 2})});
    editor.execute("fill 31,0,39 inner=13,0,48");
    expectExact(worstJoinOf(editor));
    EXPECT_EQ(freeEdgesOf(editor), 1);
    for (const LocalShape& shape : shapesInside(faceNamed(editor, "fill"))) {
        EXPECT_NEAR(shape.point.norm(), 50, 0.05);
    }
}

TEST(FillSides, UsesPartOfAnEdgeAndChainsOfEdges) {
    Editor editor = editorRunning(R"(
        patch left 2 3 0,0,0 0,-20,0 0,-40,-9 50,0,0 50,-20,0 50,-40,-9
        patch right 2 3 50,0,0 50,-20,0 50,-40,-9 100,0,0 100,-20,0 100,-40,-9
        sew
        curve arch 20,0,0 20,50,0 50,50,15 80,50,0 80,0,0
        fill-sides left@30,0,0 right@70,0,0 arch@50,40,5)");
    expectExact(worstJoinOf(editor));
    EXPECT_EQ(count(entryNamed(editor, "fill").object.sides()), 3);
    EXPECT_EQ(freeEdgesOf(editor), 7);
    EXPECT_NEAR(distanceToFill(editor, {10, 0, 0}), 10, 1e-6);
}

TEST(FillSides, AnOpenOrCrossingLoopIsRefusedWithThePlace) {
    Editor editor = editorRunning(R"(
        curve open 0,0,0 40,0,0 40,30,0 0,30,0 0,5,0 degree=1
        curve eight 0,0,9 40,30,9 40,0,9 0,40,9 0,0,9 degree=1)");
    EXPECT_THAT([&] { editor.execute("fill-sides open@9,0,0"); }, failsWith("open", "near 0,"));
    EXPECT_THAT([&] { editor.execute("fill-sides eight@0,9,9"); }, failsWith("cross", "near"));
}

TEST(FittedFill, IsAnOrdinarySplineWithinItsTolerance) {
    for (const double tolerance : {1e-2, 1e-5}) {
        const Editor editor =
            filledRing(randomRing(21, 5), fmt::format("method=fitted tolerance={}", tolerance));
        EXPECT_NE(dynamic_cast<const NurbsSurface*>(faceNamed(editor, "fill").surface.get()),
                  nullptr);
        EXPECT_LE(worstJoinOf(editor).gap, tolerance);
        EXPECT_LE(worstJoinOf(editor).angle, 0.05);
    }
    EXPECT_THAT([] { filledRing(randomRing(21, 5), "method=fitted tolerance=1e-14"); },
                failsWith("cannot come within"));
}

TEST(Shaping, EachControlChangesTheInsideAndTheBorderHolds) {
    Editor editor = filledRing(randomRing(22, 5));
    editor.execute("continuity fill g0 side=3");
    for (const std::string line :
         {"move-points 0,0,20 fill[6,6]", "side-shape fill side=1 width=15",
          "side-shape fill side=2 tension=1.6", "move-points 0,0,8 fill[side3,1]"}) {
        SCOPED_TRACE(line);
        const std::vector<LocalShape> before = shapesInside(faceNamed(editor, "fill"), 14);
        editor.execute(line);
        expectExact(worstJoinOf(editor), Continuity::G0);
        EXPECT_TRUE(std::ranges::any_of(before, [&](const LocalShape& shape) {
            return distanceToFill(editor, shape.point) > 1e-5;
        }));
    }
    const Vec3 top = faceNamed(editor, "fill").shapeAt({3, 4}).point;
    const std::size_t points = entryNamed(editor, "fill").controlPoints().size();
    editor.execute("refine-base fill");
    EXPECT_GT(entryNamed(editor, "fill").controlPoints().size(), 2 * points);
    EXPECT_LT(distanceToFill(editor, top), 1e-8);
    EXPECT_LT(distanceToFill(savedAndReopened(editor), top), 1e-8);
    editor.execute("continuity fill g2");
    expectExact(worstJoinOf(editor));
    editor.execute("reset-shape fill");
    EXPECT_EQ(documentText(editor.document()),
              documentText(filledRing(randomRing(22, 5)).document()));
}

TEST(Shaping, ADragThatWouldFoldTheSurfaceMarksItAsFailed) {
    Editor editor = filledRing(randomRing(22, 5));
    editor.execute("move-points 400,0,0 fill[6,6]");
    EXPECT_THAT(entryNamed(editor, "fill").error, testing::HasSubstr("fold"));
    EXPECT_TRUE(entryNamed(editor, "fill").errorPlace);
}

TEST(Corners, TheFilletCornersThreeDisagreeInCurvature) {
    REQUIRE_SHARED_FILES();
    Editor editor;
    editor.open(shared("holes/fillet-corner.step"));
    EXPECT_THAT(editor.execute("fill 90,90,90 g1").warnings, testing::IsEmpty());
    EXPECT_THAT(editor.execute("continuity fill g2").warnings,
                testing::AllOf(testing::SizeIs(testing::Ge(3)),
                               testing::Each(testing::HasSubstr("in curvature near"))));
}

TEST(Refill, FacesOfRealPartsAreExactOrRefusedButNeverFolded) {
    REQUIRE_SHARED_FILES();
    const Document document = importFile(shared("files/mouse_cover_onshape.step")).document;
    const SmoothEdges smooth = smoothEdgesOf(document);
    const std::vector<ObjectId> faces = smoothlyJoinedFaces(document, smooth);
    int built = 0;
    for (const ObjectId id : faces) {
        Document copy = document;
        const Refill result = refill(copy, id, smooth);
        EXPECT_FALSE(result.folded) << id;
        built += result.succeeded() ? 1 : 0;
    }
    EXPECT_GE(built, 0.95 * count(faces));
}

} // namespace
} // namespace selvage::test
