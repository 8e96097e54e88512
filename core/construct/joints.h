#pragma once

#include "core/spline/nurbs_curve.h"

namespace selvage {

enum class Joint : int { C0, G1, C1, G2, C2 };

inline constexpr std::array<std::string_view, 5> jointNames{"c0", "g1", "c1", "g2", "c2"};

/// Cubic Bezier curves from anchor to anchor, each over a parameter range of length 1.
struct HandleSpline {
    std::vector<Vec3> anchors;
    std::vector<Vec3> handles; ///< Two for each curve.
    std::vector<Joint> joints; ///< One for each anchor.
    bool closed = false;

    int segments() const { return count(anchors) - (closed ? 0 : 1); }
    NurbsCurve3 curve() const;

    /// Sets the handles to those of a smooth curve through the anchors.
    void placeHandles();
    /// Makes each joint hold, after the points have moved from those of `before`. Anchors stay and
    /// take their handles along; of the handles, those that did not move give way, by the least.
    void settle(const HandleSpline& before);
};

} // namespace selvage
