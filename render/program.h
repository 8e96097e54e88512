#pragma once

#include "core/document/object.h"
#include "render/gl_objects.h"

namespace selvage {

/// The text of a file in shaders/, which the build embeds; empty if there is no such file.
std::string_view shaderSource(std::string_view file);

/// A linked shader program.
class Program {
public:
    struct Stage {
        GLenum type;
        std::string source;
    };

    /// A stage from files of shaders/, joined in order after `defines`. The last file's extension
    /// gives its type.
    static Stage stage(std::string_view defines, const std::vector<std::string_view>& files);

    /// Throws an Error with the driver's log if it does not compile.
    explicit Program(const std::vector<Stage>& stages);
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program() { glDeleteProgram(name_); }

    void use() const { glUseProgram(name_); }
    GLint location(const char* uniform) const { return glGetUniformLocation(name_, uniform); }

    // These act on the program in use, and pass over uniforms that it lacks.
    void set(const char* uniform, double value) const {
        glUniform1f(location(uniform), static_cast<float>(value));
    }
    void set(const char* uniform, const Vec2& value) const {
        glUniform2fv(location(uniform), 1, value.cast<float>().eval().data());
    }
    void set(const char* uniform, const Vec4& value) const {
        glUniform4fv(location(uniform), 1, value.cast<float>().eval().data());
    }
    void setColours(const char* uniform, std::span<const Colour> colours) const;

private:
    GLuint name_;
};

inline Eigen::Vector3f channelsOf(const Colour& colour) {
    return Eigen::Vector3f(colour[0], colour[1], colour[2]) / 255;
}

} // namespace selvage
