#pragma once

#include "core/base/linear.h"

#include <optional>

namespace selvage {

/// A unit vector square to `normal`: as near to the x axis as can be, or else to the y axis.
Vec3 axisAcross(const Vec3& normal);

/// Orthonormal columns: `axisAcross`, its partner, and the normal.
Mat3 frameAround(const Vec3& normal);

/// The normal of the plane in which the points lie, to a share of their size; nothing if there is
/// none. On a line it is any normal of that.
std::optional<Vec3> planeNormalOf(std::span<const Vec3> points, double share = 1e-7);

/// Takes a vector to the shares of two columns that make up its projection onto their plane. It is
/// not finite if they are parallel.
inline Eigen::Matrix<double, 2, 3> pseudoInverse(const Mat32& columns) {
    return (columns.transpose() * columns).inverse() * columns.transpose();
}

/// Carries a vector square to a curve from one unit tangent to another without twist, over a unit
/// chord: the double reflection of Wang, Juettler, Zheng and Liu.
Vec3 carriedAlong(const Vec3& across, const Vec3& chord, const Vec3& before, const Vec3& after);

} // namespace selvage
