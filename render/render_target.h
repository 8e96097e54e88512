#pragma once

#include "render/gl_objects.h"

#include <vector>

namespace selvage {

/// A framebuffer with a depth buffer and one or more colour buffers.
class RenderTarget {
public:
    struct Format {
        int width = 0;
        int height = 0;
        int samples = 0;
        GLenum colour = GL_RGBA8;
        int colourBuffers = 1;

        bool operator==(const Format&) const = default;
    };

    /// Leaves it bound. Throws an Error if the driver cannot make it.
    explicit RenderTarget(const Format& format);

    const Format& format() const { return format_; }
    GLuint name() const { return framebuffer_.name(); }

    /// The RGBA values of a colour buffer, top row first. T is float or std::uint8_t.
    template <class T>
    std::vector<T> read(int buffer = 0) const;

private:
    Format format_;
    GlFramebuffer framebuffer_;
    std::vector<GlRenderbuffer> buffers_;
};

} // namespace selvage
