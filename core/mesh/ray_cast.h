#pragma once

#include "core/base/linear.h"

#include <optional>

namespace selvage {

class BoxTree;
class Tessellation;

/// The points origin + t * direction for t above `start`.
struct Ray {
    Vec3 origin;
    Vec3 direction; ///< Unit length.
    double start = 0;

    Vec3 at(double t) const { return origin + t * direction; }
    /// Whether its line passes within `reach` of the ball round a box.
    bool nears(const Box3& box, double reach = 0) const {
        return direction.cross(box.center() - origin).norm() <= diagonalOf(box) / 2 + reach;
    }
};

/// Where along the ray it meets the triangle, from either side; infinity if it does not.
double hitTriangle(const Ray& ray, const Vec3& a, const Vec3& b, const Vec3& c);

struct FaceHit {
    int face = -1;
    double distance = infinity;
    Vec2 uv = Vec2::Zero();
};

/// The first of the tessellation's triangles that the ray meets, and from there the surface itself.
FaceHit castRay(const Tessellation& tessellation, const BoxTree& faceBounds, const Ray& ray);

} // namespace selvage
