#pragma once

#include "core/io/import.h"

namespace selvage {

/// Reads Wavefront OBJ: Bezier and B-spline curves and trimmed surfaces, and its polygons as one
/// reference mesh. Objects outside any named group are named after `name`.
Import parseObj(std::string_view text, const std::string& name);

} // namespace selvage
