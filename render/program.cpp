#include "render/program.h"

#include <map>

namespace selvage {

Program::Stage Program::stage(std::string_view defines,
                              const std::vector<std::string_view>& files) {
    static const std::map<std::string_view, GLenum> types{{"vert", GL_VERTEX_SHADER},
                                                          {"tesc", GL_TESS_CONTROL_SHADER},
                                                          {"tese", GL_TESS_EVALUATION_SHADER},
                                                          {"geom", GL_GEOMETRY_SHADER},
                                                          {"frag", GL_FRAGMENT_SHADER}};
    Stage result{types.at(files.back().substr(files.back().find('.') + 1)),
                 fmt::format("#version 410 core\n{}\n", defines)};
    for (const std::string_view file : files) {
        result.source += shaderSource(file);
    }
    return result;
}

Program::Program(const std::vector<Stage>& stages) : name_(glCreateProgram()) {
    std::string log;
    std::array<char, 4096> message{};
    for (const Stage& stage : stages) {
        const GLuint shader = glCreateShader(stage.type);
        const char* source = stage.source.c_str();
        glShaderSource(shader, 1, &source, nullptr);
        glCompileShader(shader);
        glGetShaderInfoLog(shader, message.size(), nullptr, message.data());
        log += message.data();
        glAttachShader(name_, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(name_);
    GLint linked = 0;
    glGetProgramiv(name_, GL_LINK_STATUS, &linked);
    if (linked == 0) {
        glGetProgramInfoLog(name_, message.size(), nullptr, message.data());
        glDeleteProgram(name_);
        fail("the graphics driver rejected a shader: {}{}", log, message.data());
    }
}

void Program::setColours(const char* uniform, std::span<const Colour> colours) const {
    std::vector<Eigen::Vector3f> channels(colours.size());
    std::ranges::transform(colours, channels.begin(), channelsOf);
    glUniform3fv(location(uniform), count(channels), channels.front().data());
}

} // namespace selvage
