#include "core/base/quantity.h"
#include "core/document/excerpt.h"
#include "core/document/point_selection.h"
#include "core/io/text_input.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string flatNet = "plane p 0,0,0 40,40,0 degree=1 spans=4\ndetach p\n";

Vec3 netPoint(const Editor& editor, std::string_view name, int i, int j) {
    return entryNamed(editor, name).object.nurbs()->point(i, j);
}

TEST(Quantity, ReadsSumsUnitsAndDecimalCommas) {
    for (const auto& [text, value] : {std::pair("2in", 50.8),
                                      {"1,5", 15},
                                      {"10/3", 100.0 / 3},
                                      {" 1/2 IN", 12.7},
                                      {"2\" + 1", 60.8},
                                      {"-(1+2)*3mm", -9},
                                      {"(1m - 5cm)/2", 475},
                                      {"1e-3m", 1},
                                      {"2*-3", -60},
                                      {".5cm*2", 10}}) {
        EXPECT_NEAR(tryQuantity(text, 10).value_or(0), value, 1e-12) << text;
    }
    for (const char* text :
         {"", "in", "1/0", "1 2", "(1", "1,2,3", "2mm*3mm", "2mm cm", "2km", "1+", "nan"}) {
        EXPECT_EQ(tryQuantity(text), std::nullopt) << text;
    }
    EXPECT_EQ(tryQuantity(std::string(100000, '(')), std::nullopt);
}

TEST(PointMoves, FallOffWithDistanceAndKeepJoins) {
    Editor editor = editorRunning(flatNet + "plane q 40,0,0 80,40,0 degree=1 spans=4\ndetach q\n"
                                            "move-points 0,0,16 p[3,2] falloff=20");
    EXPECT_EQ(netPoint(editor, "p", 3, 2).z(), 16);
    EXPECT_NEAR(netPoint(editor, "p", 2, 2).z(), 16 * square(1 - 0.25), 1e-12);
    EXPECT_EQ(netPoint(editor, "p", 1, 2).z(), 0);
    EXPECT_NEAR(netPoint(editor, "q", 0, 2).z(), 9, 1e-12);
    EXPECT_EQ(freeEdgesOf(editor), 6);
}

TEST(PointMoves, GoAlongTheNormalOrThePolygonAndTurnAndScale) {
    Editor editor = editorRunning(flatNet + "rotate 0,0,0 90 p normal=x\npush-points 3 p[1,1]\n"
                                            "push-points -4 p[3,3] along=v");
    EXPECT_TRUE(isNear(netPoint(editor, "p", 1, 1), Vec3(10, -3, 10), 1e-9));
    EXPECT_TRUE(isNear(netPoint(editor, "p", 3, 3), Vec3(30, 0, 26), 1e-12));
    editor = editorRunning("curve c 0,0,0 10,10,0 20,0,0 30,0,0\npush-points 2 c[1]\n"
                           "rotate-points 20,0,0 90 c[3]\nscale-points 10,0,0 3 c[0] c[2] along=x");
    const std::span<const Vec3> points = entryNamed(editor, "c").controlPoints();
    EXPECT_TRUE(isNear(points[1], Vec3(10, 12, 0), 1e-12));
    EXPECT_TRUE(isNear(points[3], Vec3(20, 10, 0), 1e-12));
    EXPECT_TRUE(isNear(points[0], Vec3(-20, 0, 0), 1e-12));
}

TEST(PointSelection, TakesRowsAndGrowsAndShrinks) {
    const Document document = editorRunning(flatNet).document();
    const std::set<PointRef> middle{{1, 12}};
    EXPECT_THAT(rowsThrough(document, middle, U),
                ElementsAre(PointRef{1, 2}, PointRef{1, 7}, PointRef{1, 12}, PointRef{1, 17},
                            PointRef{1, 22}));
    EXPECT_EQ(*rowsThrough(document, middle, V).begin(), (PointRef{1, 10}));
    EXPECT_EQ(grown(document, middle).size(), 5);
    EXPECT_EQ(shrunk(document, grown(document, middle)), middle);
}

TEST(Locks, RefuseEditsButNotFillsAndSurviveSaving) {
    Editor editor =
        savedAndReopened(editorRunning("cylinder c 0,0,0 0,0,9 5\n" + flatNet + "lock c p"));
    for (const char* line : {"delete c", "move 0,0,0 1,0,0 c", "move-points 0,0,1 p[1,1]",
                             "refine p", "set c radius 4"}) {
        EXPECT_THAT([&] { editor.execute(line); }, failsWith("is locked")) << line;
    }
    editor.execute("fill 5,0,9 g0");
    editor.execute("unlock");
    editor.execute("delete p");
    EXPECT_EQ(freeEdgesOf(editor), 1);
}

TEST(Groups, NestAreRenamedAndIsolated) {
    Editor editor = editorRunning(
        "line a 0,0,0 1,0,0\nline b 0,0,0 0,1,0\nline c 0,0,0 0,0,1\n"
        "group car/door a b\ngroup carpet c\nungroup b\nrename-group car van\nisolate a");
    editor = savedAndReopened(editor);
    EXPECT_EQ(entryNamed(editor, "a").object.group, "van/door");
    EXPECT_EQ(entryNamed(editor, "b").object.group, "van");
    EXPECT_EQ(entryNamed(editor, "c").object.group, "carpet");
    EXPECT_FALSE(entryNamed(editor, "a").object.hidden);
    EXPECT_TRUE(entryNamed(editor, "b").object.hidden);
    EXPECT_THAT([&] { editor.execute("rename-group car bus"); }, failsWith("no group"));
}

TEST(Clipping, BringsHiddenInputsAndIsIndependentOfTheOriginal) {
    Editor editor =
        editorRunning("circle c 0,0,0 5\nextrude wall c length=9\nline other 0,0,0 1,1,1");
    const std::string text =
        documentText(clipping(editor.document(), {editor.document().named("wall")}));
    const Report report = editor.paste(text);
    EXPECT_THAT(report.made, ElementsAre(editor.document().named("wall2")));
    EXPECT_TRUE(entryNamed(editor, "c2").object.hidden);
    editor.execute("set c radius 1");
    EXPECT_NEAR(figureOf(editor, "measure wall2", "area"), 90 * pi, 1e-6);
    editor.execute("undo");
    editor.execute("undo");
    EXPECT_EQ(editor.document().entries().size(), 3);
}

TEST(Cancelling, StopsACommandThatCountsNoStepsAndChangesNothing) {
    Editor editor = editorRunning(flatNet);
    Progress progress;
    progress.cancel();
    EXPECT_THROW(editor.execute("rebuild r p counts=4", progress), Cancelled);
    EXPECT_EQ(editor.document().entries().size(), 1);
}

TEST(Tutorial, EndsInAClosedSmoothPart) {
    const std::string page = readText(inSource("docs/tutorial.md"));
    std::string script;
    for (std::size_t start = page.find("```slv"); start != std::string::npos;
         start = page.find("```slv", start)) {
        start += 6;
        script += page.substr(start, page.find("```", start) - start);
    }
    const ScratchFolder folder;
    Editor editor;
    const Report report =
        editor.runScriptFile(folder.write("tutorial.slv", script), Editor::Writing::Allowed);
    EXPECT_THAT(report.warnings, testing::IsEmpty());
    EXPECT_THAT(report.notes, testing::Contains(testing::AllOf(HasSubstr("knob.stl"),
                                                               HasSubstr(" 0 open edges"))));
    editor.open(folder / "knob.selvage");
    expectExact(worstJoinOf(editor, "dimple"));
    EXPECT_NEAR(closedVolumeOf(editor, 0.01) / figureOf(editor, "measure", "volume"), 1, 2e-3);
}

} // namespace
} // namespace selvage::test
