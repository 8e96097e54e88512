#pragma once

#include "core/base/linear.h"

namespace selvage {

/// A mesh that would have more triangles is refused.
inline constexpr double maxTriangles = 1e8;

struct MeshOptions {
    /// The widest angle that keeps a mesh sound: no triangle wraps round a tube.
    static constexpr double widestAngle = 70;

    double distance = 0.01;        ///< From surface to mesh, in mm.
    double angle = widestAngle;    ///< Between the normals at the ends of an edge, in degrees.
    double longestEdge = infinity; ///< In mm.
    bool wellShaped = false;       ///< Near-equilateral triangles instead of few stretched ones.
    /// For triangles whose border sides will be bent to follow the trims: none may be too thin.
    bool curvedBorder = false;

    /// Normals jump at a crease and spin round a cusp, so the angle cannot bind edges shorter than
    /// this, on a face or an edge of the given size.
    double shortestForAngle(double size) const {
        return size * (angle < widestAngle ? 1e-3 : 1e-2);
    }
};

} // namespace selvage
