#pragma once

#include "core/spline/surface.h"

namespace selvage {

/// A surface's geometry at one point to second order, free of its parametrisation.
struct LocalShape {
    Vec3 point;
    Vec3 normal;
    /// t' * curvature * t is the normal curvature along a unit tangent t, positive where the
    /// surface bends toward `normal`. The tensor maps `normal` to zero.
    Mat3 curvature;

    double mean() const { return curvature.trace() / 2; }
    double gaussian() const { return principal().prod(); }
    /// The larger principal curvature, then the smaller.
    Vec2 principal() const;
    LocalShape flipped() const { return {point, -normal, -curvature}; }
};

inline double tightness(const LocalShape& shape) {
    return shape.principal().cwiseAbs().maxCoeff();
}

/// Whether the derivatives span a plane, as they do not at a collapsed edge.
bool isRegular(const SurfaceJet& jet);

/// Requires a regular jet.
LocalShape shapeOf(const SurfaceJet& jet);

/// Valid at collapsed edges and corners too, where it gives the limit from inside the domain.
LocalShape shapeAt(const Surface& surface, const Vec2& uv);

/// The normal of `shapeAt`, for callers that have the jet at `uv` already.
Vec3 normalAt(const Surface& surface, const Vec2& uv, const SurfaceJet& jet);

/// The largest difference in normal curvature over all directions, once b's tangent plane is
/// turned onto a's.
double curvatureDifference(const LocalShape& a, const LocalShape& b);

} // namespace selvage
