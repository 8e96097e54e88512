#pragma once

#include <optional>
#include <string>

namespace selvage {

/// Asks for an OpenGL 4.1 core profile. Call it before the QApplication is made.
void requestOpenGl();

/// Sets the application's name, icon and colours.
void styleApplication();

/// What to tell the user if this machine cannot run the window's renderer.
std::optional<std::string> openGlProblem();

} // namespace selvage
