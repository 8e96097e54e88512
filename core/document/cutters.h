#pragma once

#include "core/document/document.h"
#include "core/shape/cutting.h"
#include "core/shape/intersection.h"

namespace selvage {

/// The surface itself, or the one that it was split from. Their curves cut them alike.
ObjectId carrierOf(const Document& document, ObjectId surface);

/// The regions into which these curves part the source of the surface `id`.
Regions regionsOf(const Document& document, ObjectId id, const Face& source,
                  std::span<const ObjectId> curves);

/// The arcs along which two objects cross before they are matched, with `own` as the first face of
/// each. Both objects get the same curves. Throws an Error if there are none.
std::vector<IntersectionArc> crossingArcs(const Document& document, ObjectId own, ObjectId other,
                                          double tolerance);

/// The arcs in the first face's domain.
std::vector<Cut> cutsOf(std::span<const IntersectionArc> arcs);

} // namespace selvage
