#pragma once

#include "core/approximate/face_comparison.h"

#include <optional>

namespace selvage {

/// A plane of four control points that is within the distance and the angle of the face, if one is
/// found. The target must ignore curvature.
std::optional<FaceComparison> planeFor(const FaceTarget& target);

} // namespace selvage
