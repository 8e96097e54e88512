#include "render/headless_context.h"
#include "render/renderer.h"
#include "tests/bench/bench.h"
#include "tests/support/shared_files.h"

#include <numeric>

namespace selvage::bench {
namespace {

constexpr int dragSteps = 60;

/// A control point of a curve on which much of an example depends.
struct DrivingPoint {
    std::string example;
    std::string curve;
    int index;
    Vec3 way; ///< Of the whole drag.
    DisplayMode mode = DisplayMode::Shaded;

    std::string lineAt(int step) const {
        const Vec3 offset = way * step / dragSteps;
        return fmt::format("move-points {},{},{} {}[{}]", offset.x(), offset.y(), offset.z(), curve,
                           index);
    }
};

/// An example as the window shows it, with the curve selected.
class ExampleView {
public:
    explicit ExampleView(const DrivingPoint& point) {
        editor_.open(test::inSource(fmt::format("resources/examples/{}.slv", point.example)));
        shown_.display.mode = point.mode;
        shown_.marks.objects = {editor_.document().named(point.curve)};
        shown_.show(editor_.document());
        camera_.fit(shown_.scene.outline());
        for (int i = 0; i < 5; ++i) {
            draw(); // The driver compiles its shaders, and the triangle budget settles.
        }
    }

    void draw() {
        renderer_.draw(Frame::of(shown_, camera_, Quality::Moving));
        glFinish();
    }

    void drag(const std::string& line) {
        shown_.showDrag(editor_, line);
        for (const auto& [id, entry] : editor_.document().entries()) {
            if (!entry->error.empty()) {
                fail("{}: '{}' has failed: {}", line, entry->object.name, entry->error);
            }
        }
    }

    void release(const std::string& line) {
        editor_.execute(line);
        shown_.show(editor_.document());
        draw();
    }

private:
    Editor editor_;
    Exhibit shown_;
    Camera camera_;
    Renderer renderer_;
};

double meanMilliseconds(const std::vector<double>& seconds) {
    return 1e3 * std::reduce(seconds.begin(), seconds.end()) / count(seconds);
}

void compareWithStill(const DrivingPoint& point) {
    ExampleView still(point);
    ExampleView dragged(point);
    std::vector<double> frames;
    std::vector<double> updates;
    std::vector<double> steps;
    for (int step = 1; step <= dragSteps; ++step) {
        frames.push_back(secondsOf([&] { still.draw(); }));
        updates.push_back(secondsOf([&] { dragged.drag(point.lineAt(step)); }));
        steps.push_back(updates.back() + secondsOf([&] { dragged.draw(); }));
    }
    const double release = secondsOf([&] { dragged.release(point.lineAt(dragSteps)); });
    fmt::print("{:7} {:8} {:7} {:8.1f} {:8.1f} {:8.1f} {:8.1f} {:8.1f} {:7.2f}x\n", point.example,
               point.curve, infoOf(point.mode).name, meanMilliseconds(updates),
               1e3 * std::ranges::max(steps), 1e3 * release, meanMilliseconds(steps),
               meanMilliseconds(frames), meanMilliseconds(steps) / meanMilliseconds(frames));
}

} // namespace

void drag(std::string_view filter) {
    const HeadlessContext context;
    const RenderTarget target({1280, 800});
    fmt::print(
        "A driving curve is dragged for {} steps at 1280x800, in ms. A step is the update (edit,\n"
        "regeneration, patches), the upload and the drawing. A frame draws the whole model,\n"
        "unchanged, as coarsely as while the view turns. Both are means, timed in turn.\n"
        "{:24} {:>8} {:>8} {:>8} {:>8} {:>8} {:>8}\n",
        dragSteps, "", "update", "slowest", "release", "step", "frame", "ratio");
    const std::vector<DrivingPoint> points{{"mouse", "spine", 1, {0, 0, 6}},
                                           {"mouse", "cheek", 2, {0, 4, 2}},
                                           {"bottle", "waist", 2, {0, 6, 0}},
                                           {"bottle", "grip", 1, {12, 0, 6}},
                                           {"hull", "midship", 2, {0, 90, -60}},
                                           {"hull", "sheer", 1, {0, 0, 60}},
                                           {"mouse", "spine", 1, {0, 0, 6}, DisplayMode::Zebra},
                                           {"bottle", "waist", 2, {0, 6, 0}, DisplayMode::Mean},
                                           {"hull", "midship", 2, {0, 90, -60}, DisplayMode::Zebra},
                                           {"mouse", "spine", 1, {0, 0, 6}, DisplayMode::Joins}};
    for (const DrivingPoint& point : points) {
        if (point.example.starts_with(filter)) {
            compareWithStill(point);
        }
    }
}

} // namespace selvage::bench
