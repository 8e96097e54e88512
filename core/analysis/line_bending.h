#pragma once

#include "core/analysis/lights.h"

namespace selvage {

/// The curvature, within the tangent plane, of the silhouette through a point, and how fast the
/// light turns across it, per mm. `jetAt` gives the surface at a step from the point's parameters.
Vec2 silhouetteBendAndRate(const std::function<SurfaceJet(const Vec2& step)>& jetAt,
                           const Vec3& axis);

/// The sums behind Higashi's smoothness score.
struct LineBending {
    double bending = 0; ///< The integral of the squared curvature.
    double length = 0;

    /// H, per square mm.
    double score() const { return length > 0 ? bending / length : 0; }
    void operator+=(const LineBending& other) {
        bending += other.bending;
        length += other.length;
    }
};

/// Over the lines of the silhouette pattern (Higashi, Harada & Kuroda, equation 2).
LineBending silhouetteBending(const FaceGrid& grid, const Lights& lights);

LineBending silhouetteBending(std::span<const FacePtr> faces, const Lights& lights);

} // namespace selvage
