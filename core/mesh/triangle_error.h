#pragma once

#include "core/base/polygon.h"
#include "core/mesh/triangulation.h"

namespace selvage {

/// Measures how far the triangles of one face lie from its surface. It keeps the sag of each edge
/// as that edge's note.
class TriangleError {
public:
    /// `poles` are the collapsed trims in the domain, as `MeshVertex::pole` numbers them.
    TriangleError(const Surface& surface, std::vector<Segment2> poles,
                  Triangulation& triangulation);

    /// The height of the surface over an edge's middle.
    double sag(int halfEdge);

    /// Whether the surface stays within `limit` of the whole triangle.
    bool within(int triangle, double limit);

    /// A pole has many places in the domain; this is the one straight across from `other`.
    Vec2 placeFacing(const MeshVertex& vertex, const Vec2& other) const;

private:
    double heightOver(const Vec2& uv, const Vec3& point) const;
    bool creasesWithin(int triangle, double limit) const;
    bool modelWithin(int triangle, double limit);
    bool samplesWithin(int triangle, double limit) const;

    const Surface* surface_;
    std::vector<Segment2> poles_;
    Triangulation* mesh_;
    std::array<std::vector<double>, 2> creases_; ///< Knot lines across which the normal jumps.
};

} // namespace selvage
