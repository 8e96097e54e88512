#pragma once

#include "core/construct/patch_border.h"
#include "core/shape/continuity.h"

namespace selvage {

struct EdgeBlend {
    NurbsSurface surface; ///< u runs along the edges, v from the first to the second.
    bool exact = false;   ///< Otherwise it is within 1e-5 of its size.
    bool tight = false;   ///< Whether a neighbour curves too tightly to be followed across the gap.
};

/// Leaves each edge in its face's own direction. It is exact between whole natural edges that are
/// polynomial, or have the same weights. `bulge` scales its handles. If it is to be `matched`
/// afterwards, it leaves most of a tight curvature to the match, and so does not balloon.
EdgeBlend blendEdges(const EdgeCurve& first, const EdgeCurve& second, Continuity continuity,
                     double bulge, bool matched);

} // namespace selvage
