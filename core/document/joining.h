#pragma once

#include "core/document/document.h"

namespace selvage {

/// Sews the free edges of a document's surfaces, and orients joined surfaces alike. Edges that a
/// fill or a match uses stay as they are. Returns the tolerance, which has a default if none is
/// given.
double joinSurfaces(Document& document, std::optional<double> tolerance);

/// Flips surfaces so that joined ones agree, as `orientAlike` does. Fills follow their neighbours.
void orientJoined(Document& document, bool closedOutward);

/// Regenerates, then makes two free edges of each join between surfaces that has opened since
/// `before`, and an edge of each pole that has. Returns how many joins opened.
int partTornJoins(Document& document, const Faces& before);

} // namespace selvage
