#include "render/renderer.h"

#include "core/analysis/machining.h"
#include "core/base/box_tree.h"
#include "render/face_records.h"

#include <glm/gtc/type_ptr.hpp>

namespace selvage {
namespace {

constexpr int restingSamples = 4;

Eigen::Vector2i deviceSize(const Frame& frame) {
    if (frame.tile) {
        return frame.tile->sizes();
    }
    return (frame.camera.size() * frame.display.pixelRatio).array().round().cast<int>();
}

/// Spreads the frame's tile over the whole of clip space.
glm::mat4 tileZoom(const Frame& frame) {
    glm::mat4 zoom(1);
    if (frame.tile) {
        const Vec2 whole = frame.camera.size() * frame.display.pixelRatio;
        const Box2 tile = frame.tile->cast<double>();
        for (const int axis : {0, 1}) {
            zoom[axis][axis] = static_cast<float>(whole[axis] / tile.sizes()[axis]);
            zoom[3][axis] =
                static_cast<float>((axis == 0 ? 1 : -1) * (whole[axis] - 2 * tile.center()[axis]) /
                                   tile.sizes()[axis]);
        }
    }
    return zoom;
}

void bindTarget(std::optional<RenderTarget>& target, const RenderTarget::Format& format) {
    if (!target || target->format() != format) {
        target.emplace(format);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, target->name());
}

/// From the framebuffer that is bound for reading. Leaves `to` bound.
void copyPixels(const Eigen::Vector2i& size, GLuint to, const Eigen::Vector2i& corner,
                GLbitfield buffers) {
    const Eigen::Vector2i end = corner + size;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, size.x(), size.y(), corner.x(), corner.y(), end.x(), end.y(), buffers,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, to);
}

std::string lookDefines(DisplayMode mode) {
    return fmt::format("#define LOOK_{}\n{}", infoOf(mode).name,
                       curvatureIn(mode) ? "#define CURVATURE\n" : "");
}

std::vector<Program::Stage> stagesOf(const std::string& name, const std::string& defines) {
    std::vector<Program::Stage> stages;
    for (const std::string_view extension : {"vert", "tesc", "tese", "geom", "frag"}) {
        const std::string main = fmt::format("{}.{}", name, extension);
        if (shaderSource(main).empty()) {
            continue;
        }
        std::vector<std::string_view> files{"pool.glsl",       "view.glsl", "jet.glsl",
                                            "polynomial.glsl", "abc.glsl",  "shape.glsl"};
        if (extension == "frag") {
            files.insert(files.end(), {"lights.glsl", "looks.glsl"});
        }
        files.push_back(main);
        // Only the fragment stage differs between looks, so the driver can reuse the others.
        const std::string own =
            extension == "frag" ? defines : defines.substr(0, defines.find("#define LOOK"));
        stages.push_back(Program::stage(own, files));
    }
    return stages;
}

} // namespace

Renderer::Requirement::Requirement() {
    if (!epoxy_is_desktop_gl() || epoxy_gl_version() < 41) {
        fail("Selvage needs OpenGL 4.1, and this machine's graphics driver offers {}{}.{}",
             epoxy_is_desktop_gl() ? "" : "OpenGL ES ", epoxy_gl_version() / 10,
             epoxy_gl_version() % 10);
    }
}

Renderer::Renderer() {
    glBindVertexArray(guideArray_.name());
    for (const int attribute : {0, 1}) {
        glBindBuffer(GL_ARRAY_BUFFER, guideBuffers_[attribute].name());
        glEnableVertexAttribArray(attribute);
        glVertexAttribPointer(attribute, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
    }
}

const Program& Renderer::use(const Frame& frame, const std::string& name,
                             const std::string& defines) {
    auto found = programs_.find(name + defines);
    if (found == programs_.end()) {
        found = programs_.try_emplace(name + defines, stagesOf(name, defines)).first;
    }
    const Program& program = found->second;
    program.use();

    const Camera& camera = frame.camera;
    const Vec3& origin = frame.scene.origin();
    const Eigen::Matrix3f axes = camera.axes().cast<float>();
    const bool resting = frame.quality == Quality::Resting;
    glUniformMatrix4fv(program.location("viewProjection"), 1, GL_FALSE,
                       glm::value_ptr(tileZoom(frame) * camera.viewProjection(origin, content_)));
    glUniformMatrix3fv(program.location("viewAxes"), 1, GL_FALSE, axes.data());
    program.set("eye", camera.orthographic() ? (Vec4() << camera.axes().col(2), 0).finished()
                                             : Vec4((camera.eye() - origin).homogeneous()));
    program.set("viewportSize", Vec2(deviceSize(frame).cast<double>() / frame.display.pixelRatio));
    program.set("focalLength", camera.focalLength());
    program.set("nearestW", camera.orthographic() ? 1 : camera.depthRange(content_).from);
    const double coarseness = frame.coarseness * (resting ? 1 : budget_.coarseness());
    program.set("allowedSag", (resting ? 0.15 / frame.display.pixelRatio : 0.3) * coarseness);
    const bool followsNormals = !resting && frame.display.mode != DisplayMode::Shaded &&
                                frame.display.mode != DisplayMode::Joins;
    program.set("allowedTurn", radians(followsNormals ? 3.5 : 8) * coarseness);
    program.set("finestStep", (followsNormals ? 17 : 10) * coarseness);
    setLookUniforms(program, frame);
    return program;
}

void Renderer::setLookUniforms(const Program& program, const Frame& frame) {
    const AnalysisSettings& analysis = frame.display.analysis;
    const LightRig rig = rigFor(frame.display, frame.scene, frame.camera);
    glUniformMatrix3fv(program.location("lightFrame"), 1, GL_FALSE,
                       rig.frame.cast<float>().eval().data());
    program.set("stage",
                (Vec4() << rig.centre - frame.scene.origin(), LightRig::tubeDistance * rig.radius)
                    .finished());
    program.set("lights", Vec2(rig.count, analysis.lights.width));
    const Interval range = frame.display.range.value_or(frame.survey.range());
    program.set("range", Vec2(range.from, range.to));
    program.set(
        "pull",
        (Vec4() << analysis.pull.normalized(), std::sin(radians(analysis.draft))).finished());
    program.set("cutter", Vec2(analysis.cutter, BallCutter::slack));
    program.setColours("ramp", curvatureRamp);
    program.setColours("classes", classColours);
}

void Renderer::useBuffers(const Frame& frame, SceneBuffers& buffers) {
    buffers_ = &buffers;
    buffers.update(frame.scene, frame.survey, frame.camera, frame.marks);
    glViewport(0, 0, deviceSize(frame).x(), deviceSize(frame).y());
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_TRUE);
    glActiveTexture(GL_TEXTURE0);
    buffers.pool().bind();
}

void Renderer::beginPicture(const Frame& frame, const Box3& extraContent) {
    useBuffers(frame, whole_);
    // During a drag the bounds lag behind the surfaces.
    content_ = extraContent.merged(Box3(frame.camera.target()));
    if (!frame.scene.bounds().isEmpty()) {
        content_.extend(inflated(frame.scene.bounds(), 0.2 * diagonalOf(frame.scene.bounds())));
    }
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void Renderer::drawFaces(const Frame& frame, const std::string& defines) {
    glBindVertexArray(noAttributes_.name());
    for (const bool abc : {false, true}) {
        if (buffers_->patches(abc).empty()) {
            continue;
        }
        use(frame, "face",
            fmt::format("{}{}{}{}", abc ? "#define ABC\n" : "", lookDefines(frame.display.mode),
                        frame.quality == Quality::Resting ? "#define PER_PIXEL\n" : "", defines));
        buffers_->patches(abc).draw(3);
    }
}

void Renderer::drawReferences(const Frame& frame) {
    for (const auto& [id, reference] : buffers_->references()) {
        if (frame.marks.omitted.contains(id)) {
            continue;
        }
        const bool mapped = frame.survey.shapesOf(id) != nullptr;
        const Program& program =
            use(frame, "reference", lookDefines(mapped ? frame.display.mode : DisplayMode::Shaded));
        const GLsizei corners = 3 * count(reference.mesh->triangles);
        const auto drawAs = [&](GLenum polygonMode, const Colour& colour) {
            program.setColours("meshColour", {&colour, 1});
            glPolygonMode(GL_FRONT_AND_BACK, polygonMode);
            glDrawElements(GL_TRIANGLES, corners, GL_UNSIGNED_INT, nullptr);
        };
        glBindVertexArray(reference.array.name());
        glUniform1i(program.location("loose"), corners == 0 ? 1 : 0);
        if (corners == 0) {
            const Colour colour = SceneBuffers::colourOf(frame.scene, frame.marks, id);
            program.setColours("meshColour", {&colour, 1});
            glDisable(GL_PROGRAM_POINT_SIZE);
            glPointSize(static_cast<float>((reference.mesh->positions.size() > 5000 ? 2 : 4) *
                                           frame.display.pixelRatio));
            glDrawArrays(GL_POINTS, 0, count(reference.mesh->positions));
            continue;
        }
        if (frame.display.meshEdges) {
            drawAs(GL_LINE, {30, 32, 38});
        }
        glEnable(GL_POLYGON_OFFSET_FILL);
        glPolygonOffset(1, 1);
        drawAs(GL_FILL, SceneBuffers::colourOf(frame.scene, frame.marks, id));
        glDisable(GL_POLYGON_OFFSET_FILL);
    }
}

void Renderer::drawStrokes(const Frame& frame) {
    struct Style {
        Colour colour;
        double width;
        DrawList list;
    };
    // Later styles are drawn over earlier ones.
    enum Kind : int { Joined, FirstClass, Curve = FirstClass + 4, Free, Hovered, Selected, Hole };
    const bool onLight = frame.display.background[1] > 128;
    std::array<Style, 10> styles{{{{28, 30, 36}, 1, {}},
                                  {joinColours[0], 4, {}},
                                  {joinColours[1], 4, {}},
                                  {joinColours[2], 4, {}},
                                  {joinColours[3], 4, {}},
                                  {onLight ? Colour{30, 40, 70} : Colour{226, 230, 238}, 1.6, {}},
                                  {{232, 92, 200}, 1.6, {}},
                                  {{255, 232, 176}, 2.2, {}},
                                  {{255, 170, 60}, 2, {}},
                                  {{255, 196, 40}, 4, {}}}};
    const Marks& marks = frame.marks;
    const bool showsJoins = frame.display.mode == DisplayMode::Shaded; // Lines would hide them.
    for (const SceneBuffers::Stroke& stroke : buffers_->strokes()) {
        const auto addTo = [&](int kind) { styles[kind].list.add(stroke.first, stroke.size); };
        const bool isCurve = stroke.edge == noEdge;
        const bool selected = marks.objects.contains(stroke.owner);
        if (isCurve ? marks.picked.contains(stroke.owner) : marks.edges.contains(stroke.edge)) {
            addTo(Hole);
        } else if (const Join* join = frame.survey.joinOn(stroke.edge)) {
            addTo(FirstClass + frame.display.analysis.tolerance.classOf(*join));
        } else if (selected && (showsJoins || isCurve)) {
            addTo(Selected);
        } else if (marks.hoveredEdges.contains(stroke.edge) ||
                   (marks.hoveredObject == stroke.owner && !selected)) {
            addTo(Hovered);
        } else if (isCurve) {
            addTo(Curve);
        } else if (stroke.free && frame.display.freeEdges) {
            addTo(Free);
        } else if (stroke.leads && frame.display.edges && showsJoins) {
            addTo(Joined);
        }
    }
    glBindVertexArray(noAttributes_.name());
    const auto drawAs = [&](const DrawList& list, const Colour& colour, double width) {
        if (list.empty()) {
            return;
        }
        const Program& program = use(frame, "stroke");
        program.setColours("strokeColour", {&colour, 1});
        program.set("strokeWidth", width);
        list.draw(1);
    };
    glDepthMask(GL_FALSE); // Strokes that lie together must not fight for depth.
    if (marks.coveredCurves) {
        glDepthFunc(GL_GREATER);
        drawAs(styles[Curve].list, {70, 96, 140}, 1);
        drawAs(styles[Hovered].list, styles[Hovered].colour, 1);
        drawAs(styles[Hole].list, styles[Hole].colour, 1);
    }
    glDepthFunc(GL_LEQUAL);
    for (const Style& style : styles) {
        drawAs(style.list, style.colour, style.width);
    }
    glDepthMask(GL_TRUE);
    glDepthFunc(GL_LESS);
}

void Renderer::drawGuides(const Frame& frame, const Guides& guides, GLenum primitive, Depth depth) {
    if (guides.colours.empty()) {
        return;
    }
    const Program& program = use(frame, "marks");
    glUniform1i(program.location("dots"), primitive == GL_POINTS ? 1 : 0);
    program.set("lift", depth == Depth::Tested ? 6 : 0);
    glBindVertexArray(guideArray_.name());
    fillBuffer(GL_ARRAY_BUFFER, guideBuffers_[0], guides.positionsAndSizes);
    fillBuffer(GL_ARRAY_BUFFER, guideBuffers_[1], guides.colours);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    if (depth == Depth::Ignored) {
        glDisable(GL_DEPTH_TEST);
    }
    glDrawArrays(primitive, 0, count(guides.colours));
    glEnable(GL_DEPTH_TEST);
    glDisable(GL_BLEND);
}

void Renderer::draw(const Frame& frame) {
    GLint target = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &target);
    const Eigen::Vector2i size = deviceSize(frame);
    if (!frame.backdrop || backdrop_.lock() != frame.backdrop) {
        backdrop_ = frame.backdrop;
        stills_.clear();
    }
    if (frame.backdrop) {
        drawOverBackdrop(frame);
    } else if (frame.quality == Quality::Resting) {
        bindTarget(multisampled_, {size.x(), size.y(), restingSamples});
        drawLayers(frame);
    } else if (frame.corner) {
        bindTarget(canvas_, {size.x(), size.y()});
        drawLayers(frame);
    } else {
        return drawLayers(frame);
    }
    copyPixels(size, target, frame.corner.value_or(Eigen::Vector2i::Zero()), GL_COLOR_BUFFER_BIT);
}

void Renderer::drawOverBackdrop(const Frame& frame) {
    constexpr std::size_t mostStills = 4;
    const Eigen::Vector2i size = deviceSize(frame);
    const RenderTarget::Format format{size.x(), size.y()};
    bindTarget(canvas_, format);
    auto still = std::ranges::find(stills_, frame.camera, &Still::camera);
    if (still == stills_.end()) {
        if (stills_.size() == mostStills) {
            stills_.pop_back();
        }
        still = stills_.emplace(stills_.begin(), frame.camera, format);
        const Backdrop& backdrop = *frame.backdrop;
        drawLayers({backdrop.scene, frame.camera, frame.display, backdrop.marks, Quality::Moving,
                    backdrop.survey});
        still->content = content_;
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, still->picture.name());
    copyPixels(size, canvas_->name(), {0, 0}, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    Display display = frame.display;
    display.freeEdges = display.grid = false; // The edges toward the backdrop only seem free.
    drawLayers({frame.scene, frame.camera, display, frame.marks, frame.quality, frame.survey},
               still->content);
}

void Renderer::drawLayers(const Frame& frame, const std::optional<Box3>& content) {
    const Guides grid =
        frame.display.grid ? gridLines(frame.camera, frame.scene.origin(), frame.display.background)
                           : Guides();
    const Guides dots = markDots(frame.scene, frame.survey, frame.marks, frame.display.pixelRatio);
    const Guides annotations = annotationLines(frame.scene, frame.marks);
    const Guides construction = constructionLines(frame.scene, frame.marks, frame.display);
    const Eigen::Vector3f background = channelsOf(frame.display.background);
    glClearColor(background.x(), background.y(), background.z(), 1);
    if (content) {
        useBuffers(frame, foreground_);
        content_ = *content;
    } else {
        beginPicture(
            frame,
            grid.bounds.merged(dots.bounds).merged(construction.bounds).merged(annotations.bounds));
    }
    const bool counted = frame.quality == Quality::Moving && !content;
    drawGuides(frame, grid, GL_LINES); // Behind everything, so that it never crosses a highlight.
    if (counted) {
        budget_.beginCounting();
    }
    drawFaces(frame, "");
    if (counted) {
        TriangleBudget::endCounting();
    }
    drawReferences(frame);
    drawStrokes(frame);
    drawGuides(frame, directionLines(frame.scene, frame.survey), GL_LINES, Depth::Tested);
    drawGuides(frame, construction, GL_LINES);
    drawGuides(frame, annotations, GL_LINES);
    drawGuides(frame, controlNetLines(frame.scene, frame.marks), GL_LINES);
    drawGuides(frame, dots, GL_POINTS);
}

std::vector<PixelSample> Renderer::readBack(const Frame& frame) {
    const RenderTarget target({deviceSize(frame).x(), deviceSize(frame).y(), 0, GL_RGBA32F, 3});
    glClearColor(0, 0, 0, 0);
    beginPicture(frame, Box3());
    drawFaces(frame, "#define READ_BACK\n");
    const std::array values{target.read<float>(0), target.read<float>(1), target.read<float>(2)};
    std::vector<PixelSample> samples(values[0].size() / 4);
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const auto texel = [&](int buffer) -> Vec4 {
            return Texel(&values[buffer][4 * i]).cast<double>();
        };
        if (texel(0).w() == 0) {
            continue;
        }
        const ObjectId id = buffers_->ownerOfRecord(static_cast<int>(texel(0).w()));
        const ParameterFrame parameters =
            ParameterFrame::of(*frame.scene.document().at(id).face->surface);
        samples[i] = {id,
                      texel(1).w() > 0,
                      parameters.fromShader(texel(2).head<2>()),
                      frame.scene.origin() + texel(0).head<3>(),
                      texel(1).head<3>(),
                      {texel(2).z() + texel(2).w(), texel(2).z() - texel(2).w()}};
    }
    return samples;
}

} // namespace selvage
