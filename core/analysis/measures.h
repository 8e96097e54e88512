#pragma once

#include "core/shape/model.h"

namespace selvage {

/// In square millimetres, of the exact surfaces.
double totalArea(const Model& model);

/// In cubic millimetres. Requires closed shells; one that faces inward counts as a cavity.
double enclosedVolume(const Model& model);

/// The least box round the trimmed faces; empty for an empty model.
Box3 exactBounds(const Model& model);

} // namespace selvage
