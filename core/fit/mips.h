#pragma once

#include "core/base/linear.h"

#include <optional>
#include <vector>

namespace selvage {

// Most isometric parametrisations (Hormann & Greiner).

/// Triangles over their own points, all of which they use.
struct Patch3 {
    std::vector<Vec3> points;
    std::vector<std::array<int, 3>> triangles;
    std::vector<int> sources; ///< For each point, its index where it was taken from.

    static Patch3 of(std::span<const Vec3> points, std::span<const std::array<int, 3>> triangles);
    Vec3 areaVector(const std::array<int, 3>& corners) const {
        return (points[corners[1]] - points[corners[0]])
                   .cross(points[corners[2]] - points[corners[0]]) /
               2;
    }
};

/// The mean over the area of s1 / s2 + s2 / s1, for the map's singular values: 2 where no angle
/// changes, and infinite if a triangle is turned over.
double distortionOf(const Patch3& patch, std::span<const Vec2> flat);

/// Lessens the distortion of a flattening, and never turns a triangle over. The result has the
/// patch's area.
std::vector<Vec2> leastDistorted(const Patch3& patch, std::vector<Vec2> flat);

/// Nothing unless the patch is one piece with a border and no handles.
std::optional<std::vector<Vec2>> flattened(const Patch3& patch);

/// The indices of the triangles in each piece that edges connect, among triangles of one kind.
std::vector<std::vector<int>> piecesOf(std::span<const std::array<int, 3>> triangles,
                                       std::span<const int> kinds = {});

} // namespace selvage
