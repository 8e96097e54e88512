#include "core/analysis/curvature.h"
#include "core/document/nets.h"
#include "core/document/shape_group.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

using testing::HasSubstr;

const std::string sheetScript = "plane p 0,0,0 100,100,0 spans=6\n";

SurfaceJet jetOn(const Editor& editor, std::string_view name, const Vec2& shares) {
    return netOf(entryNamed(editor, name)).jetAt(shares);
}

std::vector<Vec3> netPoints(const Editor& editor, std::string_view name) {
    return netOf(entryNamed(editor, name)).control().points;
}

double farthestApart(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    double worst = 0;
    for (int i = 0; i < count(a); ++i) {
        worst = std::max(worst, (a[i] - b[i]).norm());
    }
    return worst;
}

std::string spotOn(const Editor& editor, const std::string& name, const Vec2& shares) {
    return name + "@" + pointWord(jetOn(editor, name, shares).value);
}

TEST(Constraints, EachKindHoldsOnASurfaceWhileItIsPulled) {
    for (const std::string_view behaviour : behaviourNames) {
        SCOPED_TRACE(behaviour);
        Editor editor =
            editorRunning("plane p 0,0,0 100,100,0 spans=10\nsphere ball 80,50,22 20\n"
                          "pin a p@20,20,0\naim b p@20,50,0\nbend c p@20,80,0 along=all\n"
                          "rest d p@50,20,0\ndistance e p@50,80,0 p@70,80,0\n"
                          "hold f p@100,10,0\ntouch g p@80,50,0 ball\n"
                          "move-points 1,0,3 a[0]\nset b direction 1,0,9\nset c curvature 0.01\n"
                          "move-points 0,0,-2 d[0]\nset e length 21");
        const Vec3 target = jetOn(editor, "p", {0.5, 0.5}).value + Vec3(2, 1, 6);
        const Report report = editor.execute(fmt::format(
            "pull {} 2,1,6 reach=1 behaviour={}", spotOn(editor, "p", {0.5, 0.5}), behaviour));
        EXPECT_THAT(report.warnings, testing::IsEmpty());
        editor = savedAndReopened(editor);
        const auto shape = [&](double u, double v) {
            return faceNamed(editor, "p").shapeAt({u, v});
        };
        EXPECT_TRUE(isNear(shape(0.5, 0.5).point, target, 1e-6));
        EXPECT_TRUE(isNear(shape(0.2, 0.2).point, Vec3(21, 20, 3), 1e-7));
        EXPECT_TRUE(isNear(shape(0.2, 0.5).normal, Vec3(1, 0, 9).normalized(), 1e-9));
        EXPECT_TRUE(isNear(shape(0.2, 0.8).principal(), Vec2(0.01, 0.01), 1e-8));
        EXPECT_NEAR(shape(0.5, 0.2).point.z(), -2, 1e-7);
        EXPECT_TRUE(isNear(shape(0.5, 0.2).normal, Vec3::UnitZ(), 1e-9));
        EXPECT_NEAR((shape(0.5, 0.8).point - shape(0.7, 0.8).point).norm(), 21, 1e-6);
        EXPECT_TRUE(
            isNear(shape(0.8, 0.5).point + 20 * shape(0.8, 0.5).normal, Vec3(80, 50, 22), 1e-5));
        EXPECT_TRUE(isNear(shape(1, 0.37).point, Vec3(100, 37, 0), 1e-12));
        EXPECT_TRUE(isNear(shape(1, 0.37).normal, Vec3::UnitZ(), 1e-12));
    }
}

TEST(Constraints, HoldOnACurve) {
    Editor editor = editorRunning(
        "curve c 0,0,0 10,9,0 20,12,0 30,14,0 40,14,0 50,12,0 60,9,0 70,5,0 80,0,0\n"
        "hold end c@0,0,0\npin tip c@80,0,0\naim level c@40,14,0 x\nbend round c@60,9,0 0.02");
    EXPECT_THAT(unmetConstraints(editor.document()), testing::IsEmpty());
    const auto stationOf = [&](const char* name) {
        const SurfaceJet jet = jetOn(
            editor, "c",
            {entryNamed(editor, name).object.construction()->get<Reference>("place").shares.from,
             0});
        return Station::of({jet.value, jet.du, jet.duu});
    };
    editor.execute("pull c@25,13,0 0,4,2 reach=1");
    editor.execute("move-points 0,3,0 c[5]");
    EXPECT_TRUE(isNear(stationOf("level").tangent, Vec3::UnitX(), 1e-9));
    EXPECT_NEAR(stationOf("round").curvature.norm(), 0.02, 1e-8);
    EXPECT_TRUE(isNear(stationOf("tip").point, Vec3(80, 0, 0), 1e-8));
    EXPECT_EQ(netPoints(editor, "c")[1], Vec3(10, 9, 0));
}

TEST(Constraints, ADragOfZeroChangesNothingAndOneOutAndBackRestores) {
    std::vector<std::vector<Vec3>> results;
    for (const char* behaviour : {"keep-shape", "follow", "least-bending"}) {
        Editor editor =
            editorRunning(sheetScript + "pull p@30,60,0 0,0,9\npin a p@70,50,0\naim b p@50,30,0");
        const std::vector<Vec3> before = netPoints(editor, "p");
        const auto pull = [&](const char* by) {
            editor.execute(fmt::format("pull {} {} behaviour={}", spotOn(editor, "p", {0.45, 0.5}),
                                       by, behaviour));
        };
        pull("0,0,0");
        EXPECT_EQ(netPoints(editor, "p"), before);
        pull("3,-2,12");
        results.push_back(netPoints(editor, "p"));
        EXPECT_GT(farthestApart(results.back(), before), 12);
        pull("-3,2,-12");
        EXPECT_LT(farthestApart(netPoints(editor, "p"), before), 1e-7);
    }
    EXPECT_LT(farthestApart(results[0], results[1]), 1e-9); // Guillet & Leon: loc is ini if linear.
    EXPECT_GT(farthestApart(results[0], results[2]), 0.01);
}

TEST(Constraints, StiffnessAndBehaviourShapeThePull) {
    Editor editor =
        editorRunning(sheetScript + "behave b p@10,10,0 stiffness-u=8\npull p@50,50,0 0,0,10");
    EXPECT_GT(jetOn(editor, "p", {0.3, 0.5}).value.z(),
              1.2 * jetOn(editor, "p", {0.5, 0.3}).value.z());
    const auto areaAfter = [](const char* behaviour) {
        Editor bumpy = editorRunning(sheetScript + "pull p@25,25,0 0,0,20 reach=0.2");
        bumpy.execute(fmt::format("pull p@75,75,0 0,0,4 reach=1 behaviour={}", behaviour));
        return figureOf(bumpy, "measure", "area");
    };
    EXPECT_LT(areaAfter("tighten"), areaAfter("keep-shape") - 300);
}

TEST(Constraints, FrozenPointsKeepTheirBits) {
    Editor editor =
        editorRunning(sheetScript + "pull p@30,30,0 0.1,0.2,7\nfreeze f p@5,5,0 p@30,25,5");
    const std::vector<Vec3> before = netPoints(editor, "p");
    const Vec3 inside = jetOn(editor, "p", {0.2, 0.1}).value;
    editor.runScript(
        "pull p@70,70,0 1,2,9 reach=1\nmove-points 0,0,5 p[1,1] p[8,8]\npin a p@90,60,0 90,60,9\n"
        "smooth p strength=1 border=none deviation=50",
        {}, Editor::Writing::Refused);
    const std::set<int> frozen = frozenPoints(editor.document(), editor.document().named("p"));
    EXPECT_EQ(frozen.size(), 25);
    for (const int point : frozen) {
        EXPECT_EQ(netPoints(editor, "p")[point], before[point]);
    }
    EXPECT_EQ(jetOn(editor, "p", {0.2, 0.1}).value, inside);
    editor.execute("set f active no");
    editor.execute("move-points 0,0,5 p[1,1]");
    EXPECT_NE(jetOn(editor, "p", {0.2, 0.1}).value, inside);
}

TEST(Constraints, SymmetryMirrorsEveryChange) {
    Editor editor = editorRunning(
        sheetScript +
        "pull p@40,30,0 0,0,4\nsymmetric s p 0,50,0\npin a p@70,20,0\n"
        "move-points 1,2,5 a[0]\npull p@20,80,1 0,3,6 reach=0.3\nmove-points 0,0,3 p[4,0]");
    EXPECT_TRUE(unmetConstraints(editor.document()).empty());
    const Vec3 point = jetOn(editor, "p", {0.27, 0.13}).value;
    EXPECT_GT(point.z(), 2);
    EXPECT_TRUE(isNear(jetOn(editor, "p", {0.27, 0.87}).value,
                       Vec3(point.x(), 100 - point.y(), point.z()), 1e-9));
}

TEST(Constraints, ASurfaceFollowsACurveAsThatIsEdited) {
    Editor editor = editorRunning(
        sheetScript + "bezier g 0,50,0 33.3333333333333,50,9 66.6666666666667,50,-4 100,50,2\n"
                      "follow f p g\nmove-points 0,0,9 g[2]");
    EXPECT_LT(farthestFrom(faceNamed(editor, "p"), pointsOn(curveNamed(editor, "g"))), 1e-7);
}

TEST(Constraints, APullCrossesJoinsAndKeepsThemAndAFillExact) {
    Editor editor =
        editorRunning("plane p 0,0,0 100,100,0 spans=6\npull p@45,50,0 0,0,15 reach=0.7\n"
                      "split p@50,50,14 direction=u");
    const std::string other = editor.document().entries().rbegin()->second->object.name;
    editor.runScript(fmt::format("circle c 78,50,0 9\nproject cut c {0}\ntrim {0}@78,50,8\nfill "
                                 "78,50,8\npin a {0}@60,20,4",
                                 other),
                     {}, Editor::Writing::Refused);
    const int freeEdges = freeEdgesOf(editor);
    const Vec3 pinned = entryNamed(editor, "a").handles[0];
    const Vec3 before = jetOn(editor, other, {0.1, 0.5}).value;
    editor.execute(fmt::format("pull {} 0,0,5 reach=0.8", spotOn(editor, "p", {0.9, 0.5})));
    EXPECT_GT(jetOn(editor, other, {0.1, 0.5}).value.z(), before.z() + 2);
    EXPECT_EQ(freeEdgesOf(editor), freeEdges);
    EXPECT_LT(farthestFrom(faceNamed(editor, other), {pinned}), 1e-7);
    expectExact(worstJoinOf(editor, "p"));
    expectExact(worstJoinOf(editor, "fill"));
}

TEST(Constraints, OnAFillTheyMoveTheBaseAndTheBorderStaysExact) {
    Editor editor = example("five-sided-fill");
    editor.runScript("pin a fill@15,10,40\naim b fill@-20,0,40 z\nmove-points 0,0,2 a[0]\npull "
                     "fill@0,-25,40 0,0,-1 reach=1\n"
                     "move-points 0,0,1 side1[3,1]",
                     {}, Editor::Writing::Refused);
    editor = savedAndReopened(editor);
    EXPECT_LT(farthestFrom(faceNamed(editor, "fill"), {entryNamed(editor, "a").handles[0]}), 1e-7);
    EXPECT_LT(entryNamed(editor, "b").rule->miss, 1e-7);
    expectExact(worstJoinOf(editor));
}

TEST(Constraints, AConflictIsNamedAndEndsInTheMiddle) {
    Editor editor = editorRunning(sheetScript + "pin bystander p@10,10,0\npin low p@50,50,0");
    const Report report = editor.execute("pin high p@50,50,0 50,50,8");
    EXPECT_THAT(report.warnings,
                testing::ElementsAre(HasSubstr("'low', 'high' cannot all be met")));
    EXPECT_EQ(report.offer, "");
    EXPECT_NEAR(jetOn(editor, "p", {0.5, 0.5}).value.z(), 4, 1e-7);
    editor.execute("pull p@80,80,0 0,0,3");
    EXPECT_NEAR(jetOn(editor, "p", {0.5, 0.5}).value.z(), 4, 1e-7);
    editor.execute("delete low");
    EXPECT_NEAR(jetOn(editor, "p", {0.5, 0.5}).value.z(), 8, 1e-7);
    editor.execute("undo");
    EXPECT_EQ(unmetConstraints(editor.document()).size(), 2);
}

TEST(Constraints, NearConflictsNeitherExplodeNorJump) {
    Editor editor = editorRunning(sheetScript + "pin a p@50,50,0\npin b p@50.001,50,0");
    std::vector<Vec3> last = netPoints(editor, "p");
    for (int step = 1; step <= 30; ++step) {
        editor.preview(fmt::format("move-points 0,0,{} b[0]", 0.02 * step));
        EXPECT_LT(farthestApart(netPoints(editor, "p"), last), 0.6);
        last = netPoints(editor, "p");
    }
}

TEST(Constraints, TheyMoveWithTheirObjectAndBadOnesAreRefused) {
    Editor editor = editorRunning(sheetScript + "pin a p@50,50,0\nmove 0,0,0 0,0,30 p");
    EXPECT_TRUE(isNear(entryNamed(editor, "a").handles[0], Vec3(50, 50, 30), 1e-12));
    expectRefused(sheetScript, "distance d p@5,5,0 p@5,5,0", "coincide");
    expectRefused(sheetScript, "shape-lock l p@5,5,0 p@9,9,0", "planar curve");
    expectRefused("", "pull 0,0,0 0,0,1", "no curve or surface");
}

} // namespace
} // namespace selvage::test
