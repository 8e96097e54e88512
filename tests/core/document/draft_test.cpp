#include "core/abc/abc_surface.h"
#include "core/base/effort.h"
#include "core/base/parallel.h"
#include "core/io/native_format.h"
#include "core/io/text_input.h"
#include "tests/support/modelling_checks.h"

#include <tbb/task_arena.h>

namespace selvage::test {
namespace {

/// Equal only for documents whose surfaces agree to the last bit.
std::vector<Vec3> pointsOnAllFaces(const Editor& editor) {
    std::vector<Vec3> points;
    for (const Faces faces = editor.document().faces(); const FacePtr& face : faces.model.faces()) {
        for (const Trim& trim : face->trims()) {
            const Vec2 uv = trim.curve->evaluate(trim.range.at(0.3)).value;
            points.push_back(face->surface->evaluate(uv).value);
        }
        points.push_back(face->surface->evaluate(face->surface->atShares({0.4, 0.3})).value);
    }
    return points;
}

std::vector<std::pair<EdgeId, bool>> edgesOfAllFaces(const Editor& editor) {
    std::vector<std::pair<EdgeId, bool>> edges;
    for (const Faces faces = editor.document().faces(); const FacePtr& face : faces.model.faces()) {
        for (const Trim& trim : face->trims()) {
            edges.emplace_back(trim.edge, trim.reversed);
        }
    }
    return edges;
}

bool isMatchedExactly(const Editor& editor, std::string_view name) {
    return dynamic_cast<const AbcSurface*>(faceNamed(editor, name).surface.get()) != nullptr;
}

TEST(Draft, TheEffortReachesEveryThreadAndEndsWithItsScope) {
    std::atomic<int> drafts = 0;
    const auto countDrafts = [&] { parallelFor(1000, [&](int) { drafts += drafting() ? 1 : 0; }); };
    {
        const EffortScope effort(Effort::Draft);
        countDrafts();
    }
    countDrafts();
    EXPECT_EQ(drafts, 1000);
}

struct DraggedExample {
    std::string name;
    std::string early;
    std::string last;
};

class DraftOfExample : public testing::TestWithParam<DraggedExample> {};

TEST_P(DraftOfExample, LooksLikeTheFullResultWhichDependsOnTheInputsAlone) {
    Editor dragged = example(GetParam().name);
    Editor inOneGo = example(GetParam().name);
    tbb::task_arena(1).execute([&] { inOneGo.execute(GetParam().last); });

    dragged.draft(GetParam().early);
    dragged.draft(GetParam().last);
    EXPECT_NE(pointsOnAllFaces(dragged), pointsOnAllFaces(inOneGo));
    ASSERT_EQ(edgesOfAllFaces(dragged), edgesOfAllFaces(inOneGo));
    const Faces drafts = dragged.document().faces();
    const double size = diagonalOf(roughBounds(drafts.model.faces()));
    for (const ObjectId id : drafts.owners) {
        EXPECT_LT(farthestFrom(*inOneGo.document().at(id).face,
                               pointsOn(*dragged.document().at(id).face)),
                  1e-3 * size)
            << dragged.document().nameOf(id);
    }

    dragged.execute(GetParam().last);
    EXPECT_EQ(documentText(dragged.document()), documentText(inOneGo.document()));
    EXPECT_EQ(pointsOnAllFaces(dragged), pointsOnAllFaces(inOneGo));
    EXPECT_EQ(pointsOnAllFaces(dragged), pointsOnAllFaces(savedAndReopened(dragged)));
}

INSTANTIATE_TEST_SUITE_P(, DraftOfExample,
                         testing::Values(DraggedExample{"mouse", "move-points 0,3,0 left[2]",
                                                        "move-points 0,0,3 left[2]"},
                                         DraggedExample{"bottle", "move-points 0,1,0 belly[2]",
                                                        "move-points 0,4,0 belly[2]"},
                                         DraggedExample{"hull", "move-points 0,0,9 aft[2]",
                                                        "move-points 0,60,-30 aft[2]"}),
                         [](const auto& info) { return info.param.name; });

TEST(Draft, NeverReachesHistoryAFileOrAnExport) {
    Editor editor = example("mouse");
    const ScratchFolder folder;
    const auto written = [&](const std::string& command, const std::string& file) {
        editor.execute(fmt::format("{} {}", command, asWord((folder / file).string())));
        return readText(folder / file);
    };
    const std::string saved = written("save", "mouse.selvage");
    const std::string exported = written("export", "mouse.obj");
    const std::vector<Vec3> start = pointsOnAllFaces(editor);
    const std::string step = "move-points 0,0,4 spine[1]";

    editor.draft(step);
    EXPECT_EQ(editor.history().undoTitle(), "");
    EXPECT_TRUE(written("save", "mouse.selvage") == saved);
    editor.draft(step);
    EXPECT_TRUE(written("export", "mouse.obj") == exported);
    EXPECT_THROW(editor.draft("save " + asWord((folder / "draft.selvage").string())), Error);

    editor.draft(step);
    editor.execute("colour ff0000 wheel");
    EXPECT_EQ(pointsOnAllFaces(editor), start);
    editor.draft(step);
    editor.execute(step);
    const std::vector<Vec3> released = pointsOnAllFaces(editor);
    editor.draft(step);
    editor.execute("undo");
    EXPECT_EQ(pointsOnAllFaces(editor), start);
    editor.draft(step);
    editor.execute("redo");
    EXPECT_EQ(pointsOnAllFaces(editor), released);
    EXPECT_TRUE(isMatchedExactly(editor, "shoulder"));
}

TEST(Draft, LeavesOutOnlyTheMatchesThatCannotBeSeen) {
    Editor mouse = example("mouse");
    mouse.draft("move-points 0,0,4 spine[1]");
    EXPECT_FALSE(isMatchedExactly(mouse, "shoulder"));
    EXPECT_EQ(freeEdgesOf(mouse), 0);

    Editor planes = editorRunning("patch a 2 2 0,0,0 0,50,0 50,0,0 50,50,0\n"
                                  "patch b 2 2 50,0,0 50,50,0 100,0,0 100,50,0\n"
                                  "match b@50,25,0 a@50,25,0 g1");
    planes.draft("move-points 0,0,0.01 a[0,0] a[0,1]");
    EXPECT_FALSE(isMatchedExactly(planes, "b"));
    for (const std::string_view seen : {"a[0,0] a[0,1]", "a[0,0] a[0,1] a[1,0] a[1,1]"}) {
        planes.draft(fmt::format("move-points 0,0,4 {}", seen));
        EXPECT_TRUE(isMatchedExactly(planes, "b")) << seen;
    }
}

TEST(Draft, AStepThatBeginsToFailIsMadeInFull) {
    Editor editor = example("mouse");
    const std::string apart = "move-points 0,0,60 wheel[0]";
    Editor full = editor;
    full.preview(apart);
    ASSERT_NE(entryNamed(full, "wheel").error, "");
    editor.draft(apart);
    EXPECT_EQ(entryNamed(editor, "wheel").error, entryNamed(full, "wheel").error);
    EXPECT_EQ(pointsOnAllFaces(editor), pointsOnAllFaces(full));
    editor.draft("move-points 0,0,1 wheel[0]");
    EXPECT_EQ(entryNamed(editor, "wheel").error, "");
}

} // namespace
} // namespace selvage::test
