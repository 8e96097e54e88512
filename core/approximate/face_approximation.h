#pragma once

#include "core/approximate/face_target.h"

#include <optional>

namespace selvage {

/// The highest degree that all CAD systems take.
inline constexpr int ordinaryDegree = 7;
/// The highest degree that Open CASCADE reads or writes.
inline constexpr int highestFileDegree = 25;

struct Approximation {
    Face face;
    SurfaceError error; ///< As measured within the face's trims.
};

/// The face on an ordinary surface with few control points. Its trims keep their edges and ranges.
/// It stops short of the tolerance only where finer spans do not help, or the net would grow beyond
/// reason.
Approximation approximateFace(const Face& face, const FaceSurvey& survey,
                              const FaceTolerance& tolerance);

/// The face on a plane, if one is found within the distance and the angle. What curvature the face
/// had is then noise, and is not compared.
std::optional<Approximation> flattenFace(const Face& face, const FaceSurvey& survey,
                                         const FaceTolerance& tolerance);

} // namespace selvage
