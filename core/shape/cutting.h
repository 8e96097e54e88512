#pragma once

#include "core/shape/arrangement.h"

#include <functional>

namespace selvage {

/// Within which points of the face's domain count as one.
double cuttingTolerance(const Face& face);

/// `arrange` with that tolerance.
Arrangement arrangeCuts(const Face& face, std::span<const Cut> cuts);

/// Names the edge of a new trim, by its source in the arrangement and its place among that one's.
using EdgeNamer = std::function<EdgeId(int source, int ordinal)>;

/// The union of the marked regions. A trim that is left whole keeps its edge.
Face keptRegions(const Face& face, const Arrangement& arrangement, const std::vector<bool>& keep,
                 const EdgeNamer& name);

/// Whether `uv`, or the region of the face nearest to it, lies to the left of the cuts.
bool liesLeftOf(const Face& face, std::span<const Cut> cuts, const Vec2& uv);

/// What lies on one side of the cuts. A trim that is left whole keeps its edge; the others get
/// edges from `ids`, and a cut's are `reversed` where they run against it.
/// Throws an Error unless the cuts part the face, and a PlacedError if one of them ends inside it.
Face cutFace(const Face& face, std::span<const Cut> cuts, bool keepLeft, EdgeIds& ids);

} // namespace selvage
