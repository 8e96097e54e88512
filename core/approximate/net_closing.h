#pragma once

#include "core/approximate/face_target.h"

namespace selvage {

/// Gives a fitted net, exactly, the poles and seams that the face has on the sides of its domain.
void closeNet(const FaceTarget& target, const std::array<Basis, 2>& bases, std::vector<Vec3>& net);

} // namespace selvage
