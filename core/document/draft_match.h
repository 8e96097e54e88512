#pragma once

#include "core/abc/match.h"

namespace selvage {

/// As `matchEdges`. But most matches only make exact what all but holds, as on a blend, and nobody
/// can see that. So in a draft such a face keeps its surface, and just shares its neighbours'
/// edges.
Matching matchWithEffort(const Face& face, std::span<const EdgeMatch> matches, Edition edition);

} // namespace selvage
