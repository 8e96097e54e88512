#pragma once

#include "core/fill/border.h"

namespace selvage {

/// Closes a hole with an ABC-surface that meets each neighbour exactly, at its continuity.
/// `neighbours` go round the hole in order, with the hole on their left as seen from the fill's
/// front. The face has one loop, whose trim i shares the edge of neighbour i.
/// Throws an Error that names the place if the border is open or the surface would fold.
Face abcFill(std::span<const Neighbour> neighbours);

} // namespace selvage
