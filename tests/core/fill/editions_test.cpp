#include "core/io/import.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"

namespace selvage::test {
namespace {

Editor oldDesign() {
    Editor editor;
    editor.open(inSource("tests/data/version-2-joins.selvage"));
    return editor;
}

/// From the shape that the release which saved it gave.
double driftOf(const Editor& editor) {
    const Document then = importFile(inSource("tests/data/version-2-joins.xyz")).document;
    const NearestPointFinder finder(editor.document().faces().model.faces());
    double farthest = 0;
    for (const Vec3& point : then.entries().begin()->second->object.mesh()->positions) {
        farthest = std::max(farthest, finder.nearest(point).distance);
    }
    return farthest;
}

TEST(Editions, AnOldDesignKeepsItsShapeThroughSavingAndEditing) {
    Editor editor = oldDesign();
    EXPECT_LT(driftOf(editor), 1e-7);
    editor.execute("move-points 0,0,3 other[1,1] dome[6,6]");
    editor.execute("move-points 0,0,-3 other[1,1] dome[6,6]");
    EXPECT_LT(driftOf(savedAndReopened(editor)), 1e-7);
    EXPECT_THAT([&] { editor.execute("fill-through dome 200,0,55"); }, failsWith("'update' it"));
}

TEST(Editions, OneCommandUpdatesItAndCanBeUndone) {
    Editor editor = oldDesign();
    editor.execute("update dome");
    EXPECT_EQ(entryNamed(editor, "dome").object.edition(), latestEdition);
    EXPECT_EQ(entryNamed(editor, "own").object.edition(), Edition::First);
    EXPECT_THAT(editor.execute("update").notes, testing::Contains("Updated 4 surfaces"));
    const Editor reopened = savedAndReopened(editor);
    EXPECT_GT(driftOf(reopened), 0.01);
    expectExact(worstJoinOf(reopened, "own"));
    expectExact(worstJoinOf(reopened, "dome"));
    editor.execute("undo");
    editor.execute("undo");
    EXPECT_LT(driftOf(editor), 1e-7);
}

} // namespace
} // namespace selvage::test
