#pragma once

#include <array>
#include <vector>

namespace selvage {

/// Triangles with their adjacency. Half-edge 3 t + i of triangle t leaves its corner i.
struct HalfEdges {
    std::vector<int> origin;
    std::vector<int> twin; ///< -1 on the border.
};

/// The constrained Delaunay triangulation of what closed polygons enclose, by the even-odd rule.
/// Segment i leads from point i to point `next[i]`. Where segments cross, a point is appended.
HalfEdges triangulatePolygons(std::vector<std::array<double, 2>>& points,
                              const std::vector<int>& next);

/// The Delaunay triangles of points, counter-clockwise.
std::vector<std::array<int, 3>> triangulatePoints(const std::vector<std::array<double, 2>>& points);

} // namespace selvage
