#include "core/command/editor.h"
#include "render/headless_context.h"
#include "render/render_target.h"
#include "render/renderer.h"
#include "tests/bench/bench.h"
#include "tests/support/shapes.h"

namespace selvage::bench {
namespace {

/// A square net with 100 pins.
Editor pinnedSheet(int points) {
    test::Random random(5);
    std::string script = fmt::format("plane sheet 0,0,0 100,100,0 spans={}\n", points - 3);
    for (int i = 0; i < 100; ++i) {
        const int row = i / 10;
        script += fmt::format("pin pin{} sheet@{},{},0\n", i, 10 * row + random.between(2, 8),
                              10 * (i % 10) + random.between(2, 8));
    }
    Editor editor;
    editor.runScript(script, {}, Editor::Writing::Refused);
    return editor;
}

double stepSeconds(Editor& editor, double height, double x = 50) {
    return secondsOf(
        [&] { editor.preview(fmt::format("pull sheet@{},50,0 0,0,{} reach=1", x, height)); });
}

} // namespace

void pull(std::string_view /*filter*/) {
    Editor small = pinnedSheet(50);
    Editor other = pinnedSheet(50);
    Editor large = pinnedSheet(158);
    double height = 1;
    const auto step = [&] { return stepSeconds(small, height += 0.1); };
    const auto print = [](const char* what, std::pair<double, double> seconds) {
        fmt::print("{:38} {:8.2f} {:8.2f} {:8.3f}\n", what, 1e3 * seconds.first,
                   1e3 * seconds.second, seconds.first / seconds.second);
    };
    fmt::print("A step of a pull on a 50x50 net with 100 pins, from the command to the new "
               "surface, in ms\n"
               "{:38} {:>8} {:>8} {:>8}\n",
               "", "step", "baseline", "ratio");
    // A pull at another place has to factorise again.
    print("Beside a fresh factorisation and solve",
          mediansInTurn(15, step, [&] { return stepSeconds(other, 1, 50 + height / 100); }));

    const HeadlessContext context;
    Renderer renderer;
    const RenderTarget target({1280, 800});
    const Scene scene = Scene().updated(small.document());
    Camera camera;
    camera.fit(scene.outline());
    print("Beside drawing the frame", mediansInTurn(15, step, [&] {
              return secondsOf([&] {
                  renderer.draw({scene, camera, {}, {}, Quality::Moving});
                  glFinish();
              });
          }));
    print("Ten times the points, beside the step",
          mediansInTurn(15, [&] { return stepSeconds(large, height); }, step));
}

} // namespace selvage::bench
