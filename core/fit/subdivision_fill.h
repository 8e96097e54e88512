#pragma once

#include "core/fill/filling.h"

namespace selvage {

struct SubdivisionFilling {
    Filling filling;
    Vec3 centre;
    double deviation = 0; ///< Of the scheme's vertices from the face, in mm.
};

/// Closes a hole with Levin's subdivision surface, whose centre is moved by `offset`. The face is
/// an ABC-surface with a base fitted to the scheme's vertices, so that it meets its neighbours
/// exactly.
SubdivisionFilling subdivisionFill(std::span<const Neighbour> neighbours, const Vec3& offset,
                                   Edition edition = latestEdition);

} // namespace selvage
