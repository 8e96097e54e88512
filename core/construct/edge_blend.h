#pragma once

#include "core/construct/patch_border.h"
#include "core/shape/continuity.h"

namespace selvage {

struct EdgeBlend {
    NurbsSurface surface; ///< u runs along the edges, v from the first to the second.
    bool exact = false;   ///< Otherwise it is within 1e-5 of its size.
};

/// Leaves each edge in its face's own direction. It is exact between whole natural edges that are
/// polynomial, or have the same weights. `bulge` scales its handles.
EdgeBlend blendEdges(const EdgeCurve& first, const EdgeCurve& second, Continuity continuity,
                     double bulge);

} // namespace selvage
