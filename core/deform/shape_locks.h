#pragma once

#include "core/spline/nurbs_curve.h"

#include <functional>
#include <optional>

namespace selvage {

/// A property of a stretch of a planar curve that edits must keep (Fiorot & Schiavon; Rossignol &
/// Daniel). It is tested on the curvature itself, since the papers' conditions are only sufficient.
struct ShapeLock {
    enum class Kind : int { Monotone, Convex, Inflection, Straight };

    Kind kind = Kind::Convex;
    Interval shares;

    bool holdsOn(const NurbsCurve3& curve) const;
    bool operator==(const ShapeLock&) const = default;
};

inline constexpr std::array<std::string_view, 4> shapeLockNames{"monotone", "convex", "inflection",
                                                                "straight"};

/// How far, from 0 to 1, the control points can go toward `moved` before a lock first breaks.
double allowedShare(const NurbsCurve3& curve, std::span<const ShapeLock> locks,
                    std::span<const Vec3> moved);

/// The part of an offset of some control points that the locks allow.
Vec3 allowedOffset(const NurbsCurve3& curve, std::span<const ShapeLock> locks,
                   std::span<const int> points, Vec3 offset);

/// The border of where one point can be dragged to, as far as the curve's own size from it.
std::vector<Vec3> allowedRegion(const NurbsCurve3& curve, std::span<const ShapeLock> locks,
                                int point);

} // namespace selvage
