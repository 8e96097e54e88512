#pragma once

#include "render/guides.h"
#include "render/program.h"
#include "render/render_target.h"
#include "render/scene_buffers.h"
#include "render/triangle_budget.h"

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

    const SceneBuffers& buffers() const { return buffers_; }

private:
    /// Compiles a program when it is first needed, and sets the frame's uniforms.
    const Program& use(const Frame& frame, const std::string& name,
                       const std::string& defines = "#define LOOK_shaded\n");

    static void setLookUniforms(const Program& program, const Frame& frame);
    void beginPicture(const Frame& frame, const Box3& extraContent);
    void drawFaces(const Frame& frame, const std::string& defines);
    void drawReferences(const Frame& frame);
    void drawStrokes(const Frame& frame);
    enum class Depth : bool { Ignored, Tested };
    void drawGuides(const Frame& frame, const Guides& guides, GLenum primitive,
                    Depth depth = Depth::Ignored);

    struct Requirement {
        Requirement();
    };

    Requirement openGl41_; ///< Comes first, so that nothing else touches an unfit context.
    SceneBuffers buffers_;
    std::map<std::string, Program> programs_;
    std::optional<RenderTarget> multisampled_;
    GlVertexArray noAttributes_;
    GlVertexArray guideArray_;
    std::array<GlBuffer, 2> guideBuffers_;
    Box3 content_;
    TriangleBudget budget_;
};

} // namespace selvage
