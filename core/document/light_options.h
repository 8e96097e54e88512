#pragma once

#include "core/analysis/lights.h"
#include "core/document/recipe.h"

namespace selvage {

/// Appends the options that `Lights` are made from, but for their width.
std::vector<Parameter> withLightOptions(std::vector<Parameter> parameters);
/// The same, with those for the rest of a `LightRig`.
std::vector<Parameter> withRigOptions(std::vector<Parameter> parameters);

LightRig rigOf(const Construction& construction);
/// Writes down the stage round the model where none is given, so that the lights stay put.
void settleStage(Construction& construction, const Ingredients& given);

} // namespace selvage
