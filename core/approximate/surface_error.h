#pragma once

#include "core/base/linear.h"

namespace selvage {

/// How far a surface departs from the one that it stands for, or how far it may.
struct SurfaceError {
    double distance = 0;  ///< In mm.
    double angle = 0;     ///< Between the normals, in degrees.
    double curvature = 0; ///< As a share of the face's largest.

    Vec3 asVector() const { return {distance, angle, curvature}; }
    void include(const SurfaceError& other) {
        distance = std::max(distance, other.distance);
        angle = std::max(angle, other.angle);
        curvature = std::max(curvature, other.curvature);
    }
    bool isWithin(const SurfaceError& limit) const {
        return distance <= limit.distance && angle <= limit.angle && curvature <= limit.curvature;
    }
};

} // namespace selvage
