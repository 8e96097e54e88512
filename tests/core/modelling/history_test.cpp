#include "core/analysis/measures.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

Box3 boundsOfFace(const Editor& editor, std::string_view name) {
    return exactBounds(Model({entryNamed(editor, name).face}));
}

TEST(Constructions, FollowTheirInputsUntilDetached) {
    Editor editor = editorRunning("line a 0,0,0 10,0,0\nextrude s a length=5\noffset o s");
    editor.execute("move-points 20,0,0 a[1]");
    EXPECT_NEAR(boundsOfFace(editor, "o").max().x(), 30, 1e-9);
    editor.execute("detach s");
    editor.execute("move-points 20,0,0 a[1]");
    EXPECT_NEAR(boundsOfFace(editor, "o").max().x(), 30, 1e-9);
    editor.execute("move-points 5,0,0 s[1,0] s[1,1]");
    EXPECT_NEAR(boundsOfFace(editor, "o").max().x(), 35, 1e-9);
}

TEST(Constructions, FailWithTheirInputsAndRecover) {
    Editor editor = editorRunning("sphere a 0,0,0 10\nsphere b 9,1,2 10\nintersect i a b");
    editor.execute("move 0,0,0 50,0,0 b");
    EXPECT_THAT(entryNamed(savedAndReopened(editor), "i").error, testing::HasSubstr("do not meet"));
    editor.execute("move 50,0,0 1,0,0 b");
    EXPECT_EQ(entryNamed(editor, "i").curves.size(), 1);
}

TEST(Constructions, AreMovedTurnedScaledAndCopied) {
    Editor editor = editorRunning("line a 0,0,0 10,0,0\nextrude s a length=5\nsphere b 10,0,0 1\n"
                                  "rotate 0,0,0 90 s b\nscale 0,0,0 2 s b\ncopy 0,0,0 0,0,100 s");
    editor = savedAndReopened(editor);
    EXPECT_TRUE(isNear(boundsOfFace(editor, "s").max(), Vec3(0, 20, 10), 1e-9));
    EXPECT_TRUE(isNear(boundsOfFace(editor, "s2").max(), Vec3(0, 20, 110), 1e-9));
    EXPECT_TRUE(isNear(boundsOfFace(editor, "b").max(), Vec3(2, 22, 2), 1e-6));
    editor.execute("scale 0,0,0 3 b along=z");
    EXPECT_TRUE(isNear(boundsOfFace(editor, "b").max(), Vec3(2, 22, 6), 1e-6));
}

TEST(Constructions, ImpossibleInputIsRefusedAndChangesNothing) {
    const std::string start = "bezier c 0,0,0 5,5,0 10,0,0\nline l 0,30,0 10,30,0\n"
                              "sphere a 0,0,50 10\nsphere b 50,0,50 10";
    for (const auto& [line, cause] : {std::pair("line x 1,1,1 1,1,1", "no length"),
                                      {"curve x 1,1,1 1,1,1 1,1,1", "no length"},
                                      {"through x 0,0,0 0,0,0 1,1,1", "same place"},
                                      {"arc x 0,0,0 1,0,0 2,0,0", "line"},
                                      {"circle x 0,0,0 0", "radius"},
                                      {"conic x 0,0,0 1,1,0 2,0,0 rho=1", "rho"},
                                      {"weight 0 c[1]", "weight"},
                                      {"bezier x 0,0,0 1,1,0 weights=1,-1", "weight"},
                                      {"knots c 0,0,0,1,0.5,1", "decrease"},
                                      {"insert-knot c at=2", "between"},
                                      {"remove-knot c", "no inner knot"},
                                      {"join-curves x c l", "do not meet"},
                                      {"intersect x a b", "do not meet"},
                                      {"project x l a", "misses"},
                                      {"offset x a distance=-11", "radius"},
                                      {"loft x c", "2 sections"},
                                      {"loft x c c", "same place"},
                                      {"coons x c l", "3 or 4"},
                                      {"extrude x l along=x", "no area"},
                                      {"revolve x l 0,30,0 1,30,0", "no area"},
                                      {"trim a@0,0,60", "curve"},
                                      {"scale 0,0,0 0 a", "factor"}}) {
        expectRefused(start, line, cause);
    }
}

class WholeProduct : public testing::TestWithParam<const char*> {};

TEST_P(WholeProduct, IsClosedSurvivesSavingAndUndoesToNothing) {
    Editor editor;
    editor.runScriptFile(inSource(fmt::format("resources/examples/{}.slv", GetParam())),
                         Editor::Writing::Refused);
    const double volume = closedVolumeOf(editor, 0.05);
    EXPECT_GT(volume, 0);
    const Editor reopened = savedAndReopened(editor);
    EXPECT_EQ(documentText(reopened.document()), documentText(editor.document()));
    EXPECT_NEAR(closedVolumeOf(reopened, 0.05), volume, 1e-9 * volume);
    while (!editor.document().entries().empty()) {
        editor.execute("undo");
    }
}

INSTANTIATE_TEST_SUITE_P(Examples, WholeProduct, testing::Values("mouse", "bottle", "hull"));

} // namespace
} // namespace selvage::test
