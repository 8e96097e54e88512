#pragma once

#include "core/document/document.h"

namespace selvage {

/// Sews the free edges of a document's surfaces, and orients joined surfaces alike. Edges that a
/// fill uses stay as they are. Returns the tolerance, which has a default if none is given.
double joinSurfaces(Document& document, std::optional<double> tolerance);

} // namespace selvage
