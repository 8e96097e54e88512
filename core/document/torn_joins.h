#pragma once

#include "core/document/document.h"

namespace selvage {

/// Regenerates, then makes two free edges of each join between surfaces that has opened since
/// `before`, and an edge of each pole that has. Returns how many joins opened.
int partTornJoins(Document& document, const Faces& before);

} // namespace selvage
