#pragma once

#include "core/fill/corners.h"
#include "core/fill/edition.h"

namespace selvage {

/// One trim of a face, and what it is to be brought to, end to end. The neighbour's `againstTrim`
/// tells whether the two run opposite ways.
struct EdgeMatch {
    EdgeId edge = noEdge;
    Neighbour neighbour;
};

struct Matching {
    Face face;
    std::vector<Disagreement> corners;
    double moved = 0;           ///< The farthest that the new surface lies from the old one, in mm.
    std::vector<double> widths; ///< Of each band, in mm.
};

/// An ABC-surface with the face's NURBS as its base. It meets each neighbour exactly, and is
/// unchanged beyond a band along each matched trim, which then shares the neighbour's edge.
/// Throws a PlacedError if it would fold.
Matching matchEdges(const Face& face, std::span<const EdgeMatch> matches,
                    Edition edition = latestEdition);

} // namespace selvage
