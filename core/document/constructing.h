#pragma once

#include "core/document/edge_picking.h"
#include "core/document/recipe.h"

namespace selvage {

Reference referenceTo(const Document& document, ObjectId id);
Reference referenceTo(const Document& document, const PickedEdge& edge);

/// Adds what one use of a recipe makes, which may be several objects, and returns those. They have
/// yet to be regenerated, and take their group and colour from their first input.
std::vector<ObjectId> addConstructions(Document& document, const std::string& name,
                                       const Construction& construction);

/// Makes the objects one family, whose options change together.
void makeFamily(Document& document, std::span<const ObjectId> ids);

/// Changes the arguments of a construction and of the rest of its family.
void changeArguments(Document& document, ObjectId id,
                     const std::function<void(Construction&)>& change);

/// Whether `detach` can give the entry control points of its own.
bool isDetachable(const Entry& entry);

/// Replaces what an object is derived from by the geometry that it has now: up to `stage`, which is
/// its source or its trimmed face. Throws an Error if that is no NURBS.
void detach(Document& document, ObjectId id, Stage stage);

/// Removes objects. Constructions and trims that needed them are detached where they can be;
/// returns those.
std::vector<ObjectId> removeAndDetach(Document& document, const std::set<ObjectId>& ids);

} // namespace selvage
