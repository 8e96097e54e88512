#pragma once

#include "core/shape/face.h"

namespace selvage {

/// What an approximation of a face is judged against.
struct FaceSurvey {
    double size = 0; ///< The diagonal of a box round the face, in mm.
    /// Away from the singular points, per mm. It is never quite zero, so shares of it exist.
    double largestCurvature = 0;
    /// Corners at which the normal or the curvature has no limit.
    std::vector<Vec3> singularPoints;

    /// Within this distance of a singular point, only position is compared.
    double singularRadius() const { return 0.02 * size; }
    bool isNearSingularPoint(const Vec3& point, double radii = 1) const;
};

FaceSurvey surveyFace(const Face& face);

} // namespace selvage
