#pragma once

#include "core/document/document.h"
#include "core/shape/cutting.h"
#include "core/shape/intersection.h"

namespace selvage {

/// An object from which a stage of another is derived.
struct Need {
    ObjectId object = 0;
    std::optional<Stage> stage; ///< Nothing if only its definition is read.
};

std::vector<Need> needsOf(const Object& object, Stage stage);

/// The objects whose geometry any stage needs.
std::set<ObjectId> inputsOf(const Object& object);

/// Redoes one stage of an entry from its inputs in `document`, and drops the later ones. The result
/// depends on nothing else, so a reopened file gives the same shape. Throws an Error on failure.
void derive(ObjectId id, Stage stage, const Document& document, Entry& entry);

/// These throw an Error that suits a derived object whose input is gone.
const Entry& inputEntry(const Document& document, ObjectId id);
CurvePtr inputCurve(const Document& document, ObjectId id, int index);

/// Throws an Error unless the entry can be the base of an ABC-surface.
void requireMatchable(const Entry& entry);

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
