#pragma once

#include "core/document/document.h"

namespace selvage {

/// Reads Bezier patches in either of two forms. Both begin with the number of patches.
/// - BPT: for each patch its two degrees, then its points, one to a line.
/// - Newell's: for each patch a line of 16 indices from 1; then the number of points, and those.
Document parsePatchList(std::string_view text, const std::string& group);

} // namespace selvage
