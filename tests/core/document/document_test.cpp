#include "core/io/native_format.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"

namespace selvage::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

class FilledRing : public testing::Test {
protected:
    void SetUp() override { editor.execute("fill 0,0,0"); }
    EntryPtr entry(std::string_view name) const {
        return editor.document().entries().at(editor.document().named(name));
    }

    Editor editor = editorOf(randomRing(1, 5).patches);
};

TEST_F(FilledRing, AnEditRebuildsOnlyWhatDependsOnIt) {
    editor.execute("patch apart 2 2 500,0,0 500,1,0 501,0,0 501,1,0");
    const EntryPtr fill = entry("fill");
    const EntryPtr other = entry("s3");
    editor.execute("move-points 0,0,1 apart[0,0]");
    editor.execute("rename s1 first");
    editor.execute("colour ff0000 fill s2");
    EXPECT_EQ(entry("fill")->face, fill->face);
    editor.execute("move-points 0,0,1 first[4,1]");
    EXPECT_NE(entry("fill")->face, fill->face);
    EXPECT_EQ(entry("s3"), other);
}

TEST_F(FilledRing, AFillWhoseNeighbourIsGoneKeepsItsInputsAndRecovers) {
    const Report report = editor.execute("delete s2");
    EXPECT_THAT(report.warnings, Contains(HasSubstr("'fill' has failed")));
    EXPECT_THAT(entry("fill")->error, HasSubstr("deleted"));
    EXPECT_EQ(count(editor.document().faces().owners), 4);

    Document reopened = parseDocument(documentText(editor.document()));
    reopened.regenerate();
    EXPECT_EQ(reopened.at(reopened.named("fill")).error, entry("fill")->error);

    editor.execute("undo");
    EXPECT_LT(worstJoinOf(editor).gap, 1e-8);
}

TEST_F(FilledRing, CoincidentPointsOfJoinedPatchesMoveTogether) {
    editor.execute("move-points 1,2,3 s1[0,2]");
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 5);
    EXPECT_LT(worstJoinOf(editor, "s1").gap, 1e-8);

    EXPECT_THAT(editor.execute("move-points 1,2,3 s1[0,2] alone=yes").notes,
                Contains(HasSubstr("opened 1 join")));
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 7);
}

TEST_F(FilledRing, APreviewLeavesNoTrace) {
    const std::string before = documentText(editor.document());
    editor.preview("move-points 0,0,9 s1[4,0]");
    EXPECT_NE(documentText(editor.document()), before);
    EXPECT_EQ(documentText(editor.committed()), before);
    editor.dropPreview();
    EXPECT_EQ(documentText(editor.document()), before);
    EXPECT_EQ(editor.history().undoTitle(), "Fill");
}

TEST_F(FilledRing, UndoAndRedoRetraceRandomEditsExactly) {
    Random random(12);
    std::vector<std::string> states{documentText(editor.document())};
    for (int step = 0; step < 40; ++step) {
        const std::array<std::string, 5> lines{
            fmt::format("move-points {} s{}[{},{}]", pointWord(random.point(3)),
                        random.integer(1, 5), random.integer(0, 8), random.integer(0, 4)),
            fmt::format("continuity fill g{} side={}", random.integer(0, 2), random.integer(1, 5)),
            fmt::format("colour {:06} s{}", step, random.integer(1, 5)),
            fmt::format("patch p{} 2 2 0,0,{} 0,1,300 1,0,300 1,1,300", step, 300 + step),
            fmt::format("move-points 0,0,1 s1[{},0] alone=yes", random.integer(1, 7))};
        editor.execute(lines[random.integer(0, 4)]);
        states.push_back(documentText(editor.document()));
    }
    for (int i = count(states) - 2; i >= 0; --i) {
        editor.execute("undo");
        ASSERT_EQ(documentText(editor.document()), states[i]);
    }
    for (int i = 1; i < count(states); ++i) {
        editor.execute("redo");
        ASSERT_EQ(documentText(editor.document()), states[i]);
    }
    EXPECT_THAT([&] { editor.execute("redo"); }, failsWith("nothing to redo"));
}

TEST_F(FilledRing, KnowsWhetherItDiffersFromItsFile) {
    const ScratchFolder folder;
    EXPECT_TRUE(editor.history().modified());
    editor.execute("save " + asWord((folder / "a b.selvage").string()));
    EXPECT_FALSE(editor.history().modified());
    editor.execute("undo");
    EXPECT_TRUE(editor.history().modified());
    editor.execute("redo");
    EXPECT_FALSE(editor.history().modified());
    editor.execute("undo");
    editor.execute("delete s1");
    EXPECT_TRUE(editor.history().modified());
}

TEST_F(FilledRing, ImportingADocumentKeepsItsFillsApartFromOurs) {
    const ScratchFolder folder;
    exportFile(editor.document(), folder / "copy.selvage");
    editor.execute("import " + asWord((folder / "copy.selvage").string()));
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 10);
    const EntryPtr ours = entry("fill");
    editor.execute("move-points 0,0,5 s1-2[4,0]");
    EXPECT_EQ(entry("fill"), ours);
    EXPECT_LT(worstJoinOf(editor, "fill2").gap, 1e-8);
}

TEST(Document, RefusesACycle) {
    Document document;
    document.put(1, {.name = "a", .definition = Fill{{{{.neighbour = 2, .edge = 1}}}}});
    document.put(2, {.name = "b", .definition = Fill{{{{.neighbour = 1, .edge = 1}}}}});
    EXPECT_THAT([&] { document.regenerate(); }, failsWith("depend on itself"));
}

TEST(Teapot, ItsLidMovesAsOneAndItsOpeningsCanBeFilled) {
    REQUIRE_SHARED_FILES();
    Editor editor;
    editor.open(shared("files/teapot_a.bpt"));
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 16);
    EXPECT_NEAR(std::abs(faceNamed(editor, "patch21").shapeAt({0, 0.3}).normal.z()), 1, 1e-12);
    editor.execute("move-points 0,0,0.5 patch21[0,0]");
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 16);
    EXPECT_NEAR(faceNamed(editor, "patch23").shapeAt({0, 0.7}).point.z(), 4.7, 1e-5);

    editor.execute("delete patch5");
    editor.execute("fill 1.42,-1.42,1.2 g1");
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 16);
    EXPECT_LT(worstJoinOf(editor).angle, 1e-6);
    editor.execute("fill 3,0,3.2 g2 spout");
    EXPECT_EQ(editor.document().faces().model.freeEdgeCount(), 14);
}

} // namespace
} // namespace selvage::test
