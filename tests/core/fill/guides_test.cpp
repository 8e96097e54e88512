#include "core/io/native_format.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"

namespace selvage::test {
namespace {

double distanceFromFill(const Editor& editor, const Vec3& point) {
    return NearestPointFinder({entryNamed(editor, "fill").face}).nearest(point).distance;
}

double distanceFromFill(const Editor& editor, std::string_view name) {
    const NurbsCurve3& curve = *entryNamed(editor, name).curves.at(0);
    double farthest = 0;
    for (const double share : subdivided({0, 1}, 23)) {
        farthest = std::max(
            farthest, distanceFromFill(editor, curve.evaluate(curve.domain().at(share)).value));
    }
    return farthest;
}

TEST(GuidedFill, PassesThroughPointsAndFollowsThem) {
    for (unsigned seed = 1; seed <= 6; ++seed) {
        SCOPED_TRACE(seed);
        const Ring ring = randomRing(seed, 3 + static_cast<int>(seed));
        Editor editor = filledRing(ring, seed % 3 == 0 ? "g0" : seed % 3 == 1 ? "g1" : "g2");
        const std::string plain = documentText(editor.document());
        const Vec3 own = ring.graph.at({9, 4}).point + Vec3(0, 0, 3);
        const Vec3 loose = ring.graph.at({-10, -6}).point + Vec3(0, 0, 1);
        editor.execute("points marks " + pointWord(loose));
        editor.execute("fill-through fill marks " + pointWord(own));
        editor.execute("move-points 1,0,2 fill[guide,0]");
        editor.execute("move 0,0,0 0,0,1 marks");
        editor.execute("move-points 0,0,2 fill[5,6] s1[4,1]");
        for (const Editor& state : {editor, savedAndReopened(editor)}) {
            EXPECT_LT(distanceFromFill(state, own + Vec3(1, 0, 2)), 1e-4);
            EXPECT_LT(distanceFromFill(state, loose + Vec3(0, 0, 1)), 1e-4);
            expectExact(worstJoinOf(state), static_cast<Continuity>(seed % 3));
        }
        for (int step = 0; step < 5; ++step) {
            editor.execute("undo");
        }
        EXPECT_EQ(documentText(editor.document()), plain);
    }
}

TEST(GuidedFill, PassesThroughCurvesAndFollowsThem) {
    Editor editor = editorRunning(R"(
        circle rim 0,0,0 50
        fill-sides rim
        curve along -50,0,0 -25,0,20 25,0,20 50,0,0
        curve across 0,-50,0 0,-25,20 0,25,20 0,50,0)");
    EXPECT_THAT(editor.execute("fill-through fill along across").warnings, testing::IsEmpty());
    EXPECT_LT(distanceFromFill(editor, "along"), 0.01);
    EXPECT_LT(distanceFromFill(editor, "across"), 0.01);

    // The guides no longer meet, so no surface holds both.
    EXPECT_THAT(editor.execute("move-points 0,0,0.4 along[1] along[2]").warnings,
                testing::Contains(testing::HasSubstr("misses a guide")));
    editor.execute("delete across");
    EXPECT_LT(distanceFromFill(editor, Vec3(0, 0, 15.3)), 0.01);
    editor.execute("move 0,0,0 5,6,7 rim along fill");
    EXPECT_LT(distanceFromFill(savedAndReopened(editor), "along"), 0.01);
    editor.execute("reset-shape fill");
    EXPECT_LT(distanceFromFill(editor, Vec3(5, 6, 7)), 1e-9);
}

TEST(GuidedFill, UsesThePartOfACurveThatLiesOverTheHole) {
    Editor editor = editorOf({sphere(50, Vec3::Zero(), {0, pi / 3})});
    editor.execute("fill 0,0,50");
    editor.execute("arc over -40,0,30 0,0,50 40,0,30");
    EXPECT_LT(figureOf(editor, "fill-through fill over", "guide_distance"), 1e-3);
    expectExact(worstJoinOf(editor));
}

TEST(GuidedFill, RefusesGuidesThatItCannotUse) {
    Editor editor = filledRing(randomRing(2, 5));
    editor.execute("line far 300,0,0 300,50,0");
    EXPECT_THAT([&] { editor.execute("fill-through fill 300,0,0"); },
                failsWith("does not lie over the hole"));
    EXPECT_THAT([&] { editor.execute("fill-through fill far"); },
                failsWith("does not pass over the hole"));
    editor.execute("fill-through fill 0,0,4");
    EXPECT_THAT([&] { editor.execute("fill-method fill method=subdivision"); },
                failsWith("takes no guides"));
    editor.execute("move-points 300,0,0 fill[guide,0]");
    EXPECT_THAT(entryNamed(editor, "fill").error, testing::HasSubstr("over the hole"));
    editor.execute("move-points -300,0,0 fill[guide,0]");
    EXPECT_LT(distanceFromFill(editor, Vec3(0, 0, 4)), 1e-4);
}

} // namespace
} // namespace selvage::test
