#include "core/document/joining.h"
#include "core/io/native_format.h"
#include "render/headless_context.h"
#include "render/renderer.h"
#include "tests/bench/bench.h"

#include <ctime>
#include <malloc.h>

namespace selvage::bench {
namespace {

/// A wavy sheet of sewn bicubic patches, each 10 mm wide; "middle" lies at the origin.
Editor quilt(int columns, int rows) {
    Document document;
    for (int patch = 0; patch < columns * rows; ++patch) {
        const int column = patch % columns - columns / 2;
        const int row = patch / columns - rows / 2;
        std::vector<Vec3> points;
        for (int i = 0; i < 16; ++i) {
            const int across = i / 4;
            const Vec2 at = 10 * Vec2(column + across / 3.0, row + i % 4 / 3.0);
            points.emplace_back(at.x(), at.y(), 4 * std::sin(at.x() / 15) * std::cos(at.y() / 19));
        }
        const auto surface = std::make_shared<const NurbsSurface>(
            Basis::uniform(3, 1), Basis::uniform(3, 1), ControlPoints<3>{points, {}});
        document.add({.name = column == 0 && row == 0 ? "middle" : fmt::format("patch{}", patch),
                      .definition = std::make_shared<const Face>(
                          untrimmedFace(surface, document.edgeIds()))});
    }
    joinSurfaces(document, 1e-6);
    Editor editor;
    editor.paste(documentText(document));
    editor.forgetHistory();
    return editor;
}

/// Over all threads, so that it counts a software renderer's too.
double cpuSecondsOf(const std::function<void()>& work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

class QuiltRun {
public:
    QuiltRun(int columns, int rows, bool fitted) : editor_(quilt(columns, rows)) {
        shown_.marks.objects = {editor_.document().named("middle")};
        shown_.show(editor_.document());
        camera_.fit(fitted ? shown_.scene.outline()
                           : std::vector<Vec3>{{-40, -20, 0}, {40, 20, 0}});
        dragStep(); // The driver compiles its shaders now.
        release();
    }

    double dragStep() {
        return cpuSecondsOf([&] {
            shown_.showDrag(editor_,
                            fmt::format("move-points 0,0,{} middle[0,1]", std::sin(0.1 * ++step_)));
            draw();
        });
    }

    double release() {
        return cpuSecondsOf([&] {
            editor_.execute("move-points 0,0,0.5 middle[0,1]");
            shown_.show(editor_.document());
            draw();
        });
    }

    /// One second's worth, from the first step to the picture after the release.
    double wholeDrag() {
        double seconds = 0;
        for (int i = 0; i < 60; ++i) {
            seconds += dragStep();
        }
        return seconds + release();
    }

    double picks() {
        return secondsOf([&] {
                   for (int i = 0; i < 100; ++i) {
                       shown_.scene.castRay(camera_.ray(camera_.size() / 2 + Vec2(i, -i)));
                   }
               }) /
               100;
    }

    double bytesForUndoStep() {
        constexpr int steps = 20;
        editor_.execute("move-points 0,0,0.1 middle[1,1]");
        const auto before = static_cast<double>(mallinfo2().uordblks);
        for (int i = 0; i < steps; ++i) {
            editor_.execute("move-points 0,0,0.1 middle[1,1]");
        }
        return (static_cast<double>(mallinfo2().uordblks) - before) / steps;
    }

private:
    void draw() {
        renderer_.draw(Frame::of(shown_, camera_, Quality::Moving));
        glFinish();
    }

    Editor editor_;
    Exhibit shown_;
    Camera camera_;
    Renderer renderer_;
    int step_ = 0;
};

void printRow(std::string_view title, std::pair<double, double> largeAndSmall, double scale = 1e3) {
    const auto [large, small] = largeAndSmall;
    fmt::print("{:38} {:9.3f} {:9.3f} {:7.2f}x\n", title, scale * large, scale * small,
               large / small);
}

} // namespace

void scale(std::string_view /*filter*/) {
    const HeadlessContext context;
    const RenderTarget target({1280, 800});
    fmt::print("A point of one face is dragged in a sewn sheet, at 1280x800. Times are CPU "
               "ms.\n{:38} {:>9} {:>9}\n",
               "faces:", 5000, 50);
    for (const bool fitted : {false, true}) {
        QuiltRun large(100, 50, fitted);
        QuiltRun small(10, 5, fitted);
        const std::string_view view = fitted ? "whole model in view" : "same zoom";
        printRow(fmt::format("first step, {}", view), {large.dragStep(), small.dragStep()});
        printRow(
            fmt::format("further steps, {}", view),
            mediansInTurn(41, [&] { return large.dragStep(); }, [&] { return small.dragStep(); }));
        printRow(fmt::format("release, {}", view), {large.release(), small.release()});
        printRow(
            fmt::format("whole drag, {}", view),
            mediansInTurn(5, [&] { return large.wholeDrag(); }, [&] { return small.wholeDrag(); }));
        if (!fitted) {
            printRow(
                "finding the face under the pointer",
                mediansInTurn(9, [&] { return large.picks(); }, [&] { return small.picks(); }));
            printRow("an undo step, in KiB", {large.bytesForUndoStep(), small.bytesForUndoStep()},
                     1.0 / 1024);
        }
    }
}

} // namespace selvage::bench
