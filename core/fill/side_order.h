#pragma once

#include "core/fill/neighbour.h"

namespace selvage {

/// An edge or a curve, and the parameter at which it was picked.
struct PickedSide {
    NeighbourPath path;
    double at = 0;
};

/// The part of a picked side that a loop uses.
struct SideStretch {
    int pick = 0;
    Interval wayRound;
    int loop = 0;
};

/// Puts sides that were picked in any order and direction into closed loops. Each is used between
/// the places where it meets others. The loop that encloses most comes first, the rest run against
/// it, and the first face among them gives the side. Throws a PlacedError where a loop is open.
std::vector<SideStretch> orderIntoLoops(std::span<const PickedSide> picks);

/// Moves the ends of plain curves that are used in part to where they now meet the next side.
void settleCorners(std::span<Neighbour> neighbours);

} // namespace selvage
