#pragma once

#include "core/document/spot.h"

namespace selvage {

/// Matches the free edge nearest to `own` to the free edge of another object nearest to `target`.
/// Where one runs on well beyond the other, it is split, unless `wholeEdges` asks for end to end.
/// Returns the matched object, which has yet to be regenerated.
ObjectId addMatch(Document& document, const Spot& own, const Spot& target, const SideStyle& style,
                  bool wholeEdges);

/// The same by moving control rows, between whole natural edges or two triangles.
ObjectId addRowMatch(Document& document, const Spot& own, const Spot& target,
                     RowContinuity continuity);

/// Makes two surfaces trim each other, and share the curve along which they cross. The spots name
/// them, and lie on the parts that stay.
void addCrossing(Document& document, const std::array<Spot, 2>& parts, std::optional<double> width,
                 double tolerance);

/// Where a surface bends to meet another smoothly at a crossing, that other must hold still.
void yieldAtSmoothCrossings(Document& document, ObjectId id);

/// Takes away one of a matched surface's sides, or all and its row matches; a crossing goes from
/// both its surfaces.
void releaseSides(Document& document, ObjectId id, std::optional<int> side);

} // namespace selvage
