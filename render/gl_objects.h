#pragma once

#include <epoxy/gl.h>

#include <utility>
#include <vector>

namespace selvage {

/// Owns one OpenGL name. The context must be current when it is made and when it is destroyed.
template <auto* Generate, auto* Delete>
class GlObject {
public:
    GlObject() { (*Generate)(1, &name_); }
    GlObject(GlObject&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
    GlObject& operator=(GlObject&& other) noexcept {
        std::swap(name_, other.name_);
        return *this;
    }
    ~GlObject() { (*Delete)(1, &name_); }

    GLuint name() const { return name_; }

private:
    GLuint name_ = 0;
};

// libepoxy's entry points are variables, hence the addresses.
using GlBuffer = GlObject<&glGenBuffers, &glDeleteBuffers>;
using GlTexture = GlObject<&glGenTextures, &glDeleteTextures>;
using GlVertexArray = GlObject<&glGenVertexArrays, &glDeleteVertexArrays>;
using GlFramebuffer = GlObject<&glGenFramebuffers, &glDeleteFramebuffers>;
using GlQuery = GlObject<&glGenQueries, &glDeleteQueries>;
using GlRenderbuffer = GlObject<&glGenRenderbuffers, &glDeleteRenderbuffers>;

/// Binds `buffer` and replaces its contents.
template <class T>
void fillBuffer(GLenum target, const GlBuffer& buffer, const std::vector<T>& values) {
    glBindBuffer(target, buffer.name());
    glBufferData(target, static_cast<GLsizeiptr>(values.size() * sizeof(T)), values.data(),
                 GL_DYNAMIC_DRAW);
}

} // namespace selvage
