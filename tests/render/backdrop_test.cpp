#include "core/io/native_format.h"
#include "render/headless_context.h"
#include "render/renderer.h"
#include "tests/support/editing.h"

#include <gmock/gmock.h>

namespace selvage::test {
namespace {

TEST(Backdrop, ADragInALargeModelWorksOnANeighbourhoodAndLooksTheSame) {
    std::string script;
    for (int i = 0; i < 36; ++i) {
        script += fmt::format("plane p{0} {1},{2},0 {3},{4},0\ndetach p{0}\n", i, i / 6 * 10,
                              i % 6 * 10, i / 6 * 10 + 10, i % 6 * 10 + 10);
    }
    Editor editor = editorRunning(script + "sphere ball 25,12,9 5");
    Exhibit shown{.marks = {{editor.document().named("p14")}}, .display = {.freeEdges = false}};
    shown.show(editor.document());
    const Scene before = shown.scene;
    Camera camera;
    camera.resize({320, 240});
    camera.fit(shown.scene.outline());
    const HeadlessContext context;
    const RenderTarget target({320, 240});
    Renderer renderer;
    const auto picture = [&] {
        glBindFramebuffer(GL_FRAMEBUFFER, target.name());
        renderer.draw(Frame::of(shown, camera, Quality::Moving));
        return target.read<std::uint8_t>();
    };
    const auto differences = [](const auto& a, const auto& b) {
        return std::transform_reduce(a.begin(), a.end(), b.begin(), 0, std::plus(),
                                     [](int x, int y) { return std::abs(x - y) > 40 ? 1 : 0; });
    };
    const auto flat = picture();
    shown.showDrag(editor, "move-points 0,0,1 p14[0,1] p14[1,1]");
    picture();
    shown.showDrag(editor, "move-points 0,0,20 p14[0,1] p14[1,1]");
    ASSERT_NE(shown.backdrop, nullptr);
    EXPECT_EQ(editor.document().entries().size(), 12); // Two faces, and those round them.
    const auto dragged = picture();

    editor.execute("move-points 0,0,20 p14[0,1] p14[1,1]");
    shown.show(editor.document());
    EXPECT_LT(5 * differences(dragged, picture()), differences(flat, picture()));
    for (const int face : {0, 20, 35}) {
        EXPECT_EQ(shown.scene.layout().face(face), before.layout().face(face));
    }
}

} // namespace
} // namespace selvage::test
