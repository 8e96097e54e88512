#pragma once

#include "core/base/linear.h"

#include <string_view>
#include <vector>

namespace selvage {

/// Reads a table of points with two or three coordinates, in any dialect that it can tell for sure,
/// or an airfoil in Selig's or Lednicer's form. Throws an Error that names the line and the cause.
std::vector<Vec3> parsePoints(std::string_view text, int fewestCoordinates = 2);

} // namespace selvage
