#pragma once

#include "core/analysis/joins.h"
#include "core/approximate/face_survey.h"
#include "core/base/progress.h"

namespace selvage {

/// How closely an edge's curves are fitted, in a file whose faces are within `tolerance`.
inline double edgeToleranceFor(double tolerance) {
    constexpr double modellerPrecision = 1e-5; // To which solid modellers commonly work, in mm.
    return std::min(tolerance / 4, modellerPrecision);
}

/// The worst of the joins of `written`, which is `exact` on other surfaces. Angle and curvature
/// count only where `exact` was that smooth, and not near the singular points of the faces.
JoinError measureWrittenJoins(const Model& exact, const Model& written,
                              std::span<const FaceSurvey* const> surveys, Progress& progress);

} // namespace selvage
