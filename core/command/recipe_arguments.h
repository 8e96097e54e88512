#pragma once

#include "core/command/command.h"

namespace selvage {

/// With every preset written out, so that a saved file does not depend on them.
Construction withPresets(Construction construction, const Document& document);

/// A list of numbers is kept as one value for each.
std::vector<Value> valuesOf(const std::any& argument, const Parameter& parameter,
                            const Construction& construction, const Document& document);

/// The command's arguments as those of a recipe, with its presets for the rest.
Construction constructionGiven(const Invocation& call, std::string_view recipe);

} // namespace selvage
