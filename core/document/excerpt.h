#pragma once

#include "core/document/document.h"

namespace selvage {

/// The objects, and all that they are made from.
std::set<ObjectId> withInputs(const Document& document, std::set<ObjectId> ids);

/// The objects whose faces share a vertex with that of one of `ids`, those among them.
std::set<ObjectId> facesAround(const Faces& faces, const std::set<ObjectId>& ids);

/// What a repeat of the edit from `before` to `after` reads: the objects that it changed, the faces
/// round those, their constraints, and the inputs of all these.
std::set<ObjectId> reachOfEdit(const Document& before, const Document& after);

/// The objects as a document of their own, to be pasted elsewhere. Their inputs come too, hidden.
Document clipping(const Document& document, const std::set<ObjectId>& ids);

} // namespace selvage
