#pragma once

#include "core/document/object.h"

namespace selvage {

/// Reads the positions and polygons of text or binary PLY; polygons become fans of triangles.
ReferenceMesh parsePly(std::string bytes);

} // namespace selvage
