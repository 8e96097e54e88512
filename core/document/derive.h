#pragma once

#include "core/document/document.h"
#include "core/shape/cutting.h"
#include "core/shape/intersection.h"

namespace selvage {

/// Builds an object that has sides, from its neighbours in `document`. The result depends on
/// nothing else, so a reopened file gives the same surface. Throws an Error on failure.
Entry derive(ObjectId id, const Document& document);

/// The arcs along which the sources of two objects cross, with `own` as the first face of each.
/// Both objects get the same curves. Throws an Error if there are none.
std::vector<IntersectionArc> crossingArcs(const Document& document, ObjectId own, ObjectId other,
                                          double tolerance);

/// The arcs in the first face's domain.
std::vector<Cut> cutsOf(std::span<const IntersectionArc> arcs);

} // namespace selvage
