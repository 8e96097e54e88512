#pragma once

#include "render/exhibit.h"
#include "render/guides.h"
#include "render/program.h"
#include "render/render_target.h"
#include "render/scene_buffers.h"
#include "render/triangle_budget.h"

#include <list>

namespace selvage {

/// All that one picture depends on.
struct Frame {
    const Scene& scene;
    const Camera& camera;
    const Display& display;
    const Marks& marks;
    Quality quality;
    const Survey& survey = Survey::none();
    /// The part of the camera's picture that is drawn, in device pixels from its top left.
    std::optional<Eigen::AlignedBox2i> tile;
    double coarseness = 1; ///< Multiplies the error that triangles may have.
    /// Where the picture's lower left corner goes, in device pixels, unless it fills its target.
    std::optional<Eigen::Vector2i> corner;
    /// It is drawn once for each camera, and kept while frames name it.
    std::shared_ptr<const Backdrop> backdrop;

    static Frame of(const Exhibit& shown, const Camera& camera, Quality quality) {
        return {shown.scene, camera, shown.display, shown.marks, quality, shown.survey, {},
                1,           {},     shown.backdrop};
    }
};

/// What the shaders computed at one pixel.
struct PixelSample {
    ObjectId object = 0; ///< 0 where no face is drawn.
    bool front = false;
    Vec2 uv;
    Vec3 point;
    Vec3 normal;
    Vec2 principal;
};

/// Draws scenes. Its OpenGL context must be current for every call, and for its destruction.
class Renderer {
public:
    /// Throws an Error if the context is older than OpenGL 4.1.
    Renderer();

    /// Draws into the bound framebuffer, which has a depth buffer and no multisampling.
    void draw(const Frame& frame);

    /// Each pixel's geometry instead of its colour, top row first.
    std::vector<PixelSample> readBack(const Frame& frame);

    const SceneBuffers& buffers() const { return whole_; }

private:
    /// Compiles a program when it is first needed, and sets the frame's uniforms.
    const Program& use(const Frame& frame, const std::string& name,
                       const std::string& defines = "#define LOOK_shaded\n");

    static void setLookUniforms(const Program& program, const Frame& frame);
    void beginPicture(const Frame& frame, const Box3& extraContent);
    void useBuffers(const Frame& frame, SceneBuffers& buffers);
    /// Onto a cleared target, or with `content` onto a backdrop whose depths were made for that.
    void drawLayers(const Frame& frame, const std::optional<Box3>& content = {});
    void drawOverBackdrop(const Frame& frame);
    void drawFaces(const Frame& frame, const std::string& defines);
    void drawReferences(const Frame& frame);
    void drawStrokes(const Frame& frame);
    enum class Depth : bool { Ignored, Tested };
    void drawGuides(const Frame& frame, const Guides& guides, GLenum primitive,
                    Depth depth = Depth::Ignored);

    struct Requirement {
        Requirement();
    };

    /// A backdrop as one camera sees it.
    struct Still {
        Still(Camera seenBy, const RenderTarget::Format& format)
            : camera(std::move(seenBy)), picture(format) {}

        Camera camera;
        RenderTarget picture;
        Box3 content;
    };

    Requirement openGl41_; ///< Comes first, so that nothing else touches an unfit context.
    SceneBuffers whole_;
    SceneBuffers foreground_;
    SceneBuffers* buffers_ = &whole_; ///< Those being drawn.
    std::weak_ptr<const Backdrop> backdrop_;
    std::list<Still> stills_;
    std::map<std::string, Program> programs_;
    std::optional<RenderTarget> multisampled_;
    std::optional<RenderTarget> canvas_;
    GlVertexArray noAttributes_;
    GlVertexArray guideArray_;
    std::array<GlBuffer, 2> guideBuffers_;
    Box3 content_;
    TriangleBudget budget_;
};

} // namespace selvage
