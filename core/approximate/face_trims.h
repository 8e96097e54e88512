#pragma once

#include "core/approximate/face_target.h"

namespace selvage {

/// The face on a spline that stands for its surface. Each trim keeps its edge and its range, and
/// runs through the points of the spline that are nearest to its own. Raises `error` to what is
/// found along them.
Face laidOn(const FaceTarget& target, std::shared_ptr<const NurbsSurface> spline,
            SurfaceError& error);

} // namespace selvage
