#include "core/document/point_edit.h"
#include "render/scene.h"
#include "tests/support/modelling_checks.h"

#include <atomic>

namespace selvage::test {
namespace {

class WatchedSurface final : public Surface {
public:
    explicit WatchedSurface(std::shared_ptr<const Surface> inner) : inner_(std::move(inner)) {}

    SurfaceJet evaluate(const Vec2& uv) const override {
        ++evaluations_;
        return inner_->evaluate(uv);
    }
    const std::vector<double>& breaks(Direction d) const override { return inner_->breaks(d); }
    int degree(Direction d) const override { return inner_->degree(d); }

    /// Since the last call.
    int takeEvaluations() const { return evaluations_.exchange(0); }

private:
    std::shared_ptr<const Surface> inner_;
    mutable std::atomic<int> evaluations_ = 0;
};

Document threeInARow() {
    return editorRunning("patch a 2 2 0,0,0 0,9,0 9,0,0 9,9,0\n"
                         "patch b 2 2 9,0,0 9,9,0 18,0,0 18,9,0\n"
                         "patch c 2 2 18,0,0 18,9,0 27,0,0 27,9,0\njoin a b c")
        .document();
}

TEST(SceneUpdate, EvaluatesNoFaceAwayFromTheEdit) {
    Document document = threeInARow();
    Object first = document.at(document.named("a")).object;
    Face face = *std::get<FacePtr>(first.definition);
    const auto watched = std::make_shared<const WatchedSurface>(face.surface);
    face.surface = watched;
    first.definition = std::make_shared<const Face>(face);
    document.put(document.named("a"), first);
    document.regenerate();
    const Scene before = Scene().updated(document);
    EXPECT_GT(watched->takeEvaluations(), 0);

    moveControlPoints(document, {{{document.named("c"), 3}, {0, 0, 4}}});
    const Scene after = before.updated(document, true).updated(document);
    EXPECT_EQ(watched->takeEvaluations(), 0);
    EXPECT_DOUBLE_EQ(after.stage().max().z(), 4);
    EXPECT_DOUBLE_EQ(after.bounds().max().z(), 4);
}

TEST(SceneUpdate, PatchesFollowAMovingTrimAndLeaveNoTrace) {
    Editor editor = editorRunning("plane sheet 0,0,0 100,100,0\ncircle ring 30,50,9 10\n"
                                  "project hole ring sheet\ntrim sheet@30,50,0");
    const Scene before = Scene().updated(editor.document());
    Scene scene = before;
    for (const int way : {1, 2, 20, 50, 0}) {
        editor.draft(fmt::format("move 0,0,0 {},0,0 ring", way));
        scene = scene.updated(editor.document(), true);
        const FaceMesh& mesh = *scene.layout().face(0);
        if (way <= 2) {
            EXPECT_EQ(mesh.triangles, before.layout().face(0)->triangles);
        }
        const Surface& surface = *faceNamed(editor, "sheet").surface;
        for (int i = 0; i < count(mesh.border); ++i) {
            const Vec3 point = surface.evaluate(mesh.uvs[i]).value;
            const double fromRim = std::min(point.head<2>().minCoeff(), 100 - point.maxCoeff());
            const double fromRing = (point - Vec3(30 + way, 50, 0)).norm() - 10;
            EXPECT_LT(std::min(std::abs(fromRim), std::abs(fromRing)), 0.01) << way;
        }
        for (const auto& [a, b, c] : mesh.triangles) {
            EXPECT_GT(cross(mesh.uvs[b] - mesh.uvs[a], mesh.uvs[c] - mesh.uvs[a]), 0) << way;
        }
    }
    const Scene givenUp = scene.updated(editor.committed());
    EXPECT_EQ(givenUp.layout().face(0)->uvs, before.layout().face(0)->uvs);
    EXPECT_EQ(givenUp.layout().face(0)->points, before.layout().face(0)->points);
}

TEST(SceneUpdate, SharesTheEdgesUntilAJoinChanges) {
    Document document = threeInARow();
    const Scene before = Scene().updated(document);
    moveControlPoints(document, {{{document.named("c"), 3}, {0, 0, 4}}});
    const Scene bent = before.updated(document);
    EXPECT_EQ(&bent.model().edges(), &before.model().edges());

    moveControlPoints(document, {{{document.named("c"), 0}, {0, 0, 4}}});
    EXPECT_EQ(bent.updated(document).model().freeEdgeCount(), 10);
    EXPECT_EQ(before.document().faces().model.freeEdgeCount(), 8);
}

} // namespace
} // namespace selvage::test
