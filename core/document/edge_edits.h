#pragma once

#include "core/document/document.h"

namespace selvage {

/// Applies the edits in order, and returns those whose edge the face does not have.
std::vector<EdgeEdit> applyEdits(Face& face, std::span<const EdgeEdit> edits);

/// The entry's face as it was while it had this edge, which may have been split or joined since.
std::optional<Face> faceWithEdge(const Entry& entry, EdgeId edge);

/// Gives an object the edges of `after`, which is its face `before` with trims split or renamed.
/// The document has yet to be regenerated.
void putEdges(Document& document, ObjectId id, const Face& before, const Face& after);

/// The same for several objects, and regenerates. The edits are worked out from one state of the
/// document, since each may rebuild others.
void putAllEdges(Document& document, std::span<const ObjectId> ids, std::span<const Face> faces);

/// How far a join of this surface may open and hold.
double slackOf(const Entry& entry);

/// Whether the object makes its own trim on this edge follow the neighbour.
bool follows(const Entry& entry, EdgeId edge);

void giveOwnEdge(Face& face, EdgeId shared, EdgeIds& ids);

} // namespace selvage
