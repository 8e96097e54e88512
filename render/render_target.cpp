#include "render/render_target.h"

#include "core/base/error.h"

#include <algorithm>
#include <cstdint>

namespace selvage {

RenderTarget::RenderTarget(const Format& format) : format_(format) {
    glBindFramebuffer(GL_FRAMEBUFFER, name());
    const auto attach = [&](GLenum storage, GLenum attachment) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers_.emplace_back().name());
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, format.samples, storage, format.width,
                                         format.height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                  buffers_.back().name());
    };
    attach(GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
    std::vector<GLenum> attachments;
    for (int i = 0; i < format.colourBuffers; ++i) {
        attach(format.colour, attachments.emplace_back(GL_COLOR_ATTACHMENT0 + i));
    }
    glDrawBuffers(format.colourBuffers, attachments.data());
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        fail("the graphics driver cannot make a picture of {} by {} pixels", format.width,
             format.height);
    }
}

template <class T>
std::vector<T> RenderTarget::read(int buffer) const {
    const std::ptrdiff_t row = 4L * format_.width;
    std::vector<T> values(row * format_.height);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, name());
    glReadBuffer(GL_COLOR_ATTACHMENT0 + buffer);
    glReadPixels(0, 0, format_.width, format_.height, GL_RGBA,
                 std::is_same_v<T, float> ? GL_FLOAT : GL_UNSIGNED_BYTE, values.data());
    for (int y = 0; y < format_.height / 2; ++y) {
        std::swap_ranges(values.begin() + y * row, values.begin() + (y + 1) * row,
                         values.end() - (y + 1) * row);
    }
    return values;
}

template std::vector<float> RenderTarget::read(int) const;
template std::vector<std::uint8_t> RenderTarget::read(int) const;

} // namespace selvage
