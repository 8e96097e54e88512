#include "core/command/editor.h"
#include "render/headless_context.h"
#include "render/renderer.h"
#include "tests/bench/bench.h"
#include "tests/support/shared_files.h"

namespace selvage::bench {
namespace {

constexpr std::string_view bareVertex = "void main() {}";
constexpr std::string_view bareControl = R"(
layout(vertices = 1) out;
void main() {
    for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = 32.0;
    gl_TessLevelInner[0] = gl_TessLevelInner[1] = 32.0;
})";
constexpr std::string_view bareEvaluation = R"(
layout(quads) in;
out vec3 normal;
uniform mat4 heights = mat4(0, .1, -.1, 0, .1, .3, .2, 0, 0, .2, -.2, .1, -.1, 0, .1, 0);
vec4 values(float t) { float s = 1.0 - t; return vec4(s*s*s, 3.0*s*s*t, 3.0*s*t*t, t*t*t); }
vec4 slopes(float t) { float s = 1.0 - t; return 3.0 * vec4(-s*s, s*s - 2.0*s*t, 2.0*s*t - t*t, t*t); }
void main() {
    vec2 uv = gl_TessCoord.xy;
    normal = vec3(-dot(slopes(uv.x), heights * values(uv.y)),
                  -dot(values(uv.x), heights * slopes(uv.y)), 1.0);
    vec2 place = (vec2(gl_PrimitiveID % 4, gl_PrimitiveID / 4) + uv) * 0.4 - 0.8;
    gl_Position = vec4(place, dot(values(uv.x), heights * values(uv.y)), 1.0);
})";
constexpr std::string_view bareFragment = R"(
in vec3 normal;
out vec4 colour;
void main() { colour = vec4(vec3(normalize(normal).z), 1.0); })";

/// 16 bicubic patches cut into 32,768 triangles, with plain shading, over 64% of the picture.
class BareDraw {
public:
    BareDraw()
        : program_({stage(GL_VERTEX_SHADER, bareVertex), stage(GL_TESS_CONTROL_SHADER, bareControl),
                    stage(GL_TESS_EVALUATION_SHADER, bareEvaluation),
                    stage(GL_FRAGMENT_SHADER, bareFragment)}) {}

    void operator()() const {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        program_.use();
        glBindVertexArray(array_.name());
        glPatchParameteri(GL_PATCH_VERTICES, 1);
        glDrawArrays(GL_PATCHES, 0, 16);
        glFinish();
    }

private:
    static Program::Stage stage(GLenum type, std::string_view body) {
        return {type, fmt::format("#version 410 core\n{}", body)};
    }

    Program program_;
    GlVertexArray array_;
};

struct Drag {
    std::string name;
    Path file;
    std::string setUp;
    std::string object;
    std::string point;
    double reach;
};

/// A drag in one display mode, a frame at a time.
class DragRun {
public:
    DragRun(const Drag& drag, DisplayMode mode, Renderer& renderer)
        : drag_(&drag), renderer_(&renderer), shown_{.display = {.mode = mode}} {
        editor_.open(drag.file);
        editor_.execute(drag.setUp);
        shown_.display.analysis.reference = editor_.document().entries().begin()->first + 1;
        shown_.marks.objects = {editor_.document().named(drag.object)};
        shown_.show(editor_.document());
        camera_.fit(shown_.scene.outline());
    }

    double frameSeconds() {
        return secondsOf([&] {
            shown_.showDrag(editor_, fmt::format("move-points 0,0,{} {}{}",
                                                 drag_->reach * (++step_ % 40) / 40, drag_->object,
                                                 drag_->point));
            renderer_->draw(Frame::of(shown_, camera_, Quality::Moving));
            glFinish();
        });
    }

private:
    const Drag* drag_;
    Renderer* renderer_;
    Exhibit shown_;
    Editor editor_;
    Camera camera_;
    int step_ = 0;
};

void compare(const Drag& drag, const BareDraw& bare) {
    Renderer plainRenderer;
    DragRun plain(drag, DisplayMode::Shaded, plainRenderer);
    for (const DisplayModeInfo& info : displayModes) {
        Renderer renderer;
        DragRun run(drag, info.mode, renderer);
        const bool shaded = info.mode == DisplayMode::Shaded;
        const auto [own, baseline] = mediansInTurn(
            15, [&] { return run.frameSeconds(); },
            [&] { return shaded ? secondsOf(std::cref(bare)) : plain.frameSeconds(); });
        fmt::print("{:10} {:10} {:8.1f} {:8.1f} {:8.2f}x\n", drag.name, info.name, 1e3 * own,
                   1e3 * baseline, own / baseline);
    }
}

} // namespace

void frame(std::string_view filter) {
    const HeadlessContext context;
    const RenderTarget target({1280, 800});
    const BareDraw bare;
    fmt::print("A whole frame of a drag at 1280x800 (edit, fill, analysis, upload, draw), in ms.\n"
               "Shaded is beside a bare draw of 32,768 tessellated triangles, and the other modes\n"
               "beside shaded.\n{:21} {:>8} {:>8} {:>9}\n",
               "", "frame", "baseline", "ratio");
    const std::vector<Drag> drags{
        {"example", test::inSource("resources/examples/five-sided-fill.slv"), "", "side1", "[3,1]",
         10},
        {"5-sided", test::shared("holes/5-sided.step"), "fill 0,0,0", "face1", "[4,3]", 15},
        {"teapot", test::shared("files/teapot_a.bpt"), "", "patch5", "[1,1]", 0.5}};
    for (const Drag& drag : drags) {
        if (!std::filesystem::exists(drag.file) || drag.name.find(filter) == std::string::npos) {
            continue;
        }
        compare(drag, bare);
    }
}

} // namespace selvage::bench
