#pragma once

#include "ui/command_tool.h"

class QMenu;

namespace selvage {

/// Adds an item for each display mode, and for each thing that can be shown or not.
void addDisplayActions(QMenu& menu, Controller& controller);

/// The lights of the view, as the options of a command.
CommandTool::Options lightOptions(const Controller& controller, const Camera& camera);

} // namespace selvage
