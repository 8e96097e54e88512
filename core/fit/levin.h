#pragma once

#include "core/base/linear.h"

#include <functional>
#include <vector>

namespace selvage {

// Levin's combined subdivision scheme for a hole of any number of sides.

struct SabinWeights {
    double w;
    double gamma;
};

/// Those of Sabin's variant of Catmull and Clark's scheme, at a vertex of a valence.
SabinWeights sabinWeights(int valence);

/// A point with further numbers that are subdivided along with it.
using LevinPoint = Vec<6>;

struct LevinBorder {
    int sides = 0;
    /// At a parameter from 0 to 2 along a side: the point, and the derivative into the hole.
    std::function<std::array<LevinPoint, 2>(int side, double u)> at;
};

/// For each corner, the square grid of `2^levels + 1` vertices each way that reaches from it to the
/// middle, by rows along the side that starts there. The last vertex of each is the middle.
std::vector<std::vector<LevinPoint>> subdivideHole(const LevinBorder& border,
                                                   const LevinPoint& middle, int levels);

} // namespace selvage
