#pragma once

#include "core/mesh/constrained_delaunay.h"
#include "core/mesh/mesh_vertex.h"

namespace selvage {

/// A triangulation of a face's domain that is kept Delaunay in its vertices' metric, so triangles
/// stretch along flat directions. Its border never changes.
class Triangulation {
public:
    /// Where a walk toward a point ended: in its triangle, or at the border half-edge in the way.
    struct Location {
        int halfEdge;
        bool inside;
    };

    Triangulation(std::vector<MeshVertex> vertices, HalfEdges halfEdges);

    static int next(int halfEdge) { return halfEdge % 3 == 2 ? halfEdge - 2 : halfEdge + 1; }
    static int previous(int halfEdge) { return halfEdge % 3 == 0 ? halfEdge + 2 : halfEdge - 1; }

    int triangleCount() const { return count(origin_) / 3; }
    const std::vector<MeshVertex>& vertices() const { return vertices_; }
    int originIndex(int halfEdge) const { return origin_[halfEdge]; }
    const MeshVertex& origin(int halfEdge) const { return vertices_[origin_[halfEdge]]; }
    const MeshVertex& target(int halfEdge) const { return origin(next(halfEdge)); }
    const MeshVertex& apex(int halfEdge) const { return origin(previous(halfEdge)); }
    int twin(int halfEdge) const { return twin_[halfEdge]; }

    /// A number kept with an edge until it is flipped or split, when it becomes NaN.
    float note(int halfEdge) const { return notes_[halfEdge]; }
    void setNote(int halfEdge, float note);

    Location locate(int triangle, const Vec2& uv) const;

    /// The vertex lies strictly inside the triangle, or on the inner edge.
    void splitTriangle(int triangle, const MeshVertex& vertex);
    void splitEdge(int halfEdge, const MeshVertex& vertex);

    /// Whether the two triangles at an inner edge form a convex quadrilateral in the domain.
    bool canFlip(int halfEdge) const;
    void flip(int halfEdge);

    /// The triangles made or changed since the caller last cleared this list.
    std::vector<int>& changed() { return changed_; }

private:
    /// What a triangle needs to know of the edge that it takes over from another.
    struct Side {
        int origin;
        int twin;
        float note;
    };

    Side side(int halfEdge) const { return {origin_[halfEdge], twin_[halfEdge], notes_[halfEdge]}; }
    void setTriangle(int triangle, const Side& a, const Side& b, const Side& c);
    int addTriangle();
    void fanOut(std::span<const Side> rim, std::span<const int> triangles,
                const MeshVertex& centre);
    bool shouldFlip(int halfEdge) const;

    std::vector<MeshVertex> vertices_;
    std::vector<int> origin_;
    std::vector<int> twin_;
    std::vector<float> notes_;
    std::vector<int> changed_;
    std::vector<int> suspects_;
};

} // namespace selvage
