#pragma once

#include "core/document/spot.h"

namespace selvage {

/// The sides of the loops of free edges nearest to some points; the first gives the outer loop.
std::vector<FillSide> sidesOfHoles(const Document& document, std::span<const Vec3> points);

/// The sides that the free edges and curves nearest to some points form, in any order. With
/// `chains`, each takes along all that continue it. Edges that are used in part are split.
std::vector<FillSide> sidesFromPicks(Document& document, std::span<const Spot> spots, bool chains);

} // namespace selvage
