#pragma once

#include "core/base/progress.h"
#include "core/io/cad_report.h"
#include "core/io/face_survey.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// The highest degree that all CAD systems take.
inline constexpr int ordinaryDegree = 7;
/// The highest degree that Open CASCADE reads or writes.
inline constexpr int highestFileDegree = 25;

struct Approximation {
    std::shared_ptr<const NurbsSurface> surface;
    SurfaceError error; ///< As measured within the face's trims.
};

/// An ordinary surface with the parameters of the face's own, so that the trims hold for it too.
/// Along the trims it keeps to half of each tolerance, so that a join meets the whole. It stops
/// short of that only where the net would grow beyond reason.
Approximation approximateFace(const Face& face, const FaceSurvey& survey,
                              const SurfaceError& tolerance,
                              const Progress& progress = Progress::unwatched());

} // namespace selvage
