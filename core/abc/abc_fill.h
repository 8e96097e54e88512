#pragma once

#include "core/abc/sides.h"
#include "core/fill/filling.h"

namespace selvage {

/// Closes a hole with an ABC-surface that meets each neighbour exactly, at its continuity.
/// The neighbours are ordered as for `spanHole`, and it fails in the same ways.
Filling abcFill(std::span<const Neighbour> neighbours, const AbcOptions& options = {},
                BaseDesign design = {});

} // namespace selvage
