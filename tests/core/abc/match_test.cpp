#include "core/io/native_format.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"
#include "tests/support/mesh_checks.h"

namespace selvage::test {
namespace {

constexpr std::string_view twoSheets = R"(
    patch own 3 3 0,1,1 0,50,9 0,100,0 40,2,3 40,50,15 40,100,4 80,1,0 80,50,5 80,100,0
    patch other 3 3 0,-50,-9 0,-25,0 0,0,0 40,-50,-4 40,-25,6 40,0,4 80,-50,-9 80,-25,0 80,0,0)";

TEST(Match, IsExactAndChangesNothingBeyondItsBand) {
    for (const Continuity continuity : {Continuity::G0, Continuity::G1, Continuity::G2}) {
        Editor editor = editorRunning(twoSheets);
        const std::vector<LocalShape> before = shapesInside(faceNamed(editor, "own"), 30);
        editor.execute(
            fmt::format("match own@40,0,2 other@40,0,2 {} width=30", nameOf(continuity)));
        expectExact(worstJoinOf(editor, "own"), continuity);
        EXPECT_EQ(freeEdgesOf(editor), 6);
        const NearestPointFinder after({entryNamed(editor, "own").face});
        double moved = 0;
        for (const LocalShape& shape : before) {
            const double distance = after.nearest(shape.point).distance;
            EXPECT_LT(shape.point.y() > 33 ? distance : 0, 1e-10);
            moved = std::max(moved, distance);
        }
        EXPECT_GT(moved, 0.5);
        EXPECT_GT(entryNamed(editor, "own").moved, 0.9 * moved);
    }
}

TEST(Match, FollowsBothSurfacesAndSurvivesSavingAndImport) {
    Editor editor = editorRunning(twoSheets);
    const std::string apart = documentText(editor.document());
    editor.execute("match own@40,0,2 other@40,0,2");
    editor.execute("move-points 0,0,4 other[1,1] other[2,2]");
    expectExact(worstJoinOf(editor, "own"));
    editor.execute("move-points 0,3,-3 own[1,0] own[0,1]");
    expectExact(worstJoinOf(editor, "own"));
    expectExact(worstJoinOf(savedAndReopened(editor), "own"));

    const ScratchFolder folder;
    exportFile(editor.document(), folder / "pair.selvage");
    editor.execute("import " + asWord((folder / "pair.selvage").string()));
    expectExact(worstJoinOf(editor, "own2"));
    EXPECT_EQ(freeEdgesOf(editor), 12);
    editor.execute("release own2");
    EXPECT_EQ(freeEdgesOf(editor), 14);
    for (int step = 0; step < 5; ++step) {
        editor.execute("undo");
    }
    EXPECT_EQ(documentText(editor.document()), apart);
}

TEST(Match, TakesAShortEdgeToPartOfALongOne) {
    Editor editor = editorRunning(twoSheets);
    editor.execute("patch tab 2 2 25,1,3 25,40,3 55,1,3 55,40,3");
    editor.execute("match tab@40,1,3 other@40,0,2");
    expectExact(worstJoinOf(editor, "tab"));
    EXPECT_EQ(faceNamed(editor, "other").loops[0].size(), 6);
}

TEST(Match, BringsOneTubeToAnother) {
    Editor editor = editorOf({cylinder(20, 40), sphere(20.5, {0, 0, 41}, {0, 1.2})});
    editor.execute("match s1@20,0,40 s2@20.5,0,41 g2 width=25");
    for (const Join& join : measureJoins(editor.document().faces().model)) {
        expectExact(join.error, join.faces[0] == join.faces[1] ? Continuity::G0 : Continuity::G2);
    }
    EXPECT_EQ(freeEdgesOf(editor), 2);
}

TEST(JoinAtIntersection, TheCylindersShareOneCurveAndStayCylinders) {
    Editor editor = example("cylinders");
    expectExact(worstJoinOf(editor, "branch"), Continuity::G0);
    EXPECT_EQ(freeEdgesOf(editor), 3);
    for (const auto& [name, axis, radius] :
         {std::tuple("pipe", Vec3::UnitX(), 30.0), std::tuple("branch", Vec3::UnitZ(), 20.0)}) {
        const double moved = entryNamed(editor, name).moved;
        EXPECT_LT(moved, 1e-3);
        for (const LocalShape& shape : shapesInside(faceNamed(editor, name), 100)) {
            EXPECT_NEAR(shape.point.cross(axis).norm(), radius, 1.5 * moved);
            EXPECT_NEAR(std::abs(shape.mean()) * 2 * radius, 1, 0.025);
        }
    }
    for (const std::string end : {"70,0,0", "-70,0,0", "0,0,70"}) {
        editor.execute("fill " + end + " g0");
    }
    EXPECT_EQ(faultsInFloat(meshModel(editor.document().faces().model, {.distance = 0.05})),
              MeshFaults());
}

TEST(JoinAtIntersection, FollowsADragAndCanBeMadeSmoothOrReleased) {
    Editor editor = editorRunning(R"(
        patch floor 3 3 0,0,0 0,50,4 0,100,0 50,0,3 50,50,9 50,100,3 100,0,0 100,50,4 100,100,0
        patch ramp 2 3 20,0,-15 15,50,-15 20,100,-15 100,0,30 100,50,35 100,100,30
        join-at-intersection floor@5,50,2 ramp@95,50,30)");
    expectExact(worstJoinOf(editor, "floor"), Continuity::G0);
    editor.execute("move-points 0,0,6 floor[1,1]");
    expectExact(worstJoinOf(editor, "floor"), Continuity::G0);
    expectExact(worstJoinOf(savedAndReopened(editor), "ramp"), Continuity::G0);
    editor.execute("continuity floor g1");
    expectExact(worstJoinOf(editor, "floor"), Continuity::G1);
    editor.execute("release ramp");
    EXPECT_EQ(freeEdgesOf(editor), 8);
    editor.execute("patch far 2 2 0,0,90 0,9,90 9,0,90 9,9,90");
    EXPECT_THAT([&] { editor.execute("join-at-intersection far@1,1,90 floor@5,5,0"); },
                failsWith("do not cross"));
}

TEST(PaperExamples, TheFenderIsTangentAndTheTriangularHoleCurvatureContinuous) {
    const Editor fender = example("fender");
    expectExact(worstJoinOf(fender, "fender"), Continuity::G1);
    EXPECT_GT(worstJoinOf(fender, "fender").curvature, 1e-5);
    const Editor hole = example("triangular-hole");
    EXPECT_EQ(faceNamed(hole, "fill").loops[0].size(), 3);
    expectExact(worstJoinOf(hole));
}

} // namespace
} // namespace selvage::test
