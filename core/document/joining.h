#pragma once

#include "core/document/document.h"

namespace selvage {

/// Sews the free edges of the surfaces `among`, or of all if none is named, and orients joined
/// surfaces alike. Edges that a fill or a match waits for stay as they are. Returns the tolerance,
/// which has a default if none is given.
double joinSurfaces(Document& document, std::optional<double> tolerance,
                    const std::set<ObjectId>& among = {});

/// Joins the edges of new surfaces to free edges that they lie on from end to end.
void joinWhereTheyMeet(Document& document, std::span<const ObjectId> added);

/// Makes free edges of the joins of these surfaces, but for fills' and matches'. Returns how many.
int explode(Document& document, const std::set<ObjectId>& ids);

/// The same object with its normal on the other side.
Object withNormalFlipped(Object object);

/// Flips surfaces so that joined ones agree, as `orientAlike` does. Fills follow their neighbours.
void orientJoined(Document& document, bool closedOutward);

} // namespace selvage
