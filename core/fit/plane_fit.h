#pragma once

#include "core/base/linear.h"

namespace selvage {

/// From the points' own axes to space: its origin is their centroid, and z is the direction in
/// which they spread least, turned upward.
Eigen::Isometry3d principalFrame(std::span<const Vec3> points);

/// Turns planar points so that the box round them is least, and returns their shares of that box.
std::vector<Vec2> inLeastBox(std::span<const Vec2> points);

} // namespace selvage
