#pragma once

#include "core/document/object.h"

namespace selvage {

/// Reads binary or text STL, and merges equal corners.
ReferenceMesh parseStl(std::string bytes);

} // namespace selvage
