#pragma once

#include "core/spline/surface.h"

#include <optional>

namespace selvage {

/// A point on two surfaces.
struct CommonPoint {
    Vec4 uvs; ///< The first surface's parameters, then the second's.
    Vec3 point;
    Vec3 tangent; ///< Unit length, along the cross product of the normals.
    Vec4 rates;   ///< Of `uvs`, by length along the tangent.
};

using Branch = std::vector<CommonPoint>;

/// Follows the curves along which two surfaces cross. It must not outlive them.
class Marcher {
public:
    Marcher(const Surface& first, const Surface& second);

    /// Each runs between borders of the domains, poles included, or ends with the point it began
    /// with. Throws a PlacedError where the surfaces touch rather than cross.
    std::vector<Branch> branches() const;

    /// The point halfway between two neighbouring ones of a branch.
    CommonPoint between(const CommonPoint& a, const CommonPoint& b) const;

private:
    /// A common point within both domains, if there is one close by.
    std::optional<CommonPoint> seedNear(const Vec4& start) const;
    /// Newton's method from `uvs`, with steps square to `held`; with no steps but the shortest if
    /// that is zero.
    std::optional<CommonPoint> settle(Vec4 uvs, const Vec4& held) const;
    /// A step of signed length, cut short at the border of a domain.
    std::optional<CommonPoint> advance(const CommonPoint& from, double step) const;
    /// The pole of either surface, if the branch runs into one within a step of signed length.
    std::optional<CommonPoint> poleWithin(const CommonPoint& from, double step) const;
    /// Appends points until the branch ends; returns whether it closed.
    bool follow(Branch& branch, double direction) const;
    /// The parameter that the way from `from` to `to` takes out of its range first, or -1.
    std::pair<int, double> firstExit(const Vec4& from, const Vec4& to) const;
    bool passes(const CommonPoint& a, const CommonPoint& b, const CommonPoint& point) const;

    std::array<const Surface*, 2> surfaces_;
    Vec4 low_;
    Vec4 high_;
    double size_;      ///< Of the smaller surface.
    double precision_; ///< In space.
};

} // namespace selvage
