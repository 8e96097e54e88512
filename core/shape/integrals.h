#pragma once

#include "core/shape/face.h"

namespace selvage {

struct FaceIntegrals {
    double area = 0;
    /// Of the cone from the apex to the face. Over a closed shell these add up to its volume,
    /// which is positive where the normals point outward.
    double volume = 0;
};

/// By Green's theorem along the trims, with Gauss quadrature; no mesh is involved.
FaceIntegrals integrate(const Face& face, const Vec3& apex = Vec3::Zero());

} // namespace selvage
