#pragma once

#include "core/shape/trim_path.h"

#include <unordered_map>

namespace selvage {

/// Names one trim of one face of a model.
struct TrimRef {
    int face = 0;
    int loop = 0;
    int index = 0;

    auto operator<=>(const TrimRef&) const = default;
};

/// Where faces meet, or one face ends. An edge has no curve of its own that an edit could leave
/// behind: its first use, the leader, gives its geometry to all.
struct Edge {
    EdgeId id = noEdge;
    std::vector<TrimRef> uses;
    std::array<int, 2> vertices{}; ///< At its start and its end.

    bool free() const { return uses.size() == 1; }
};

/// Faces, with the edges and vertices that their trims' edge ids imply.
class Model {
public:
    Model() = default;
    explicit Model(std::vector<FacePtr> faces);
    /// Over copies of the faces, which share their surfaces and curves.
    static Model of(std::span<const Face> faces);
    /// A model of other faces, which shares this one's edges and vertices if they are joined alike.
    Model withFaces(std::vector<FacePtr> faces) const;

    const std::vector<FacePtr>& faces() const { return faces_; }
    const std::vector<Edge>& edges() const { return topology_->edges; }
    int freeEdgeCount() const;

    /// The index in `edges()` of the edge with this id, or -1.
    int findEdge(EdgeId id) const;

    const Trim& trim(TrimRef ref) const { return faces_[ref.face]->loops[ref.loop][ref.index]; }
    TrimPath path(TrimRef ref) const { return {*faces_[ref.face], trim(ref)}; }
    /// The trim's parameters from the start of its edge to the end.
    Interval rangeAlongEdge(TrimRef ref) const {
        return trim(ref).reversed ? trim(ref).range.reversed() : trim(ref).range;
    }
    /// Whether two uses of an edge give their faces normals on the same side.
    bool orientedAlike(TrimRef a, TrimRef b) const;

    int vertexCount() const { return count(topology_->vertexOwners); }
    int startVertex(TrimRef ref) const {
        return topology_->startVertices[ref.face][ref.loop][ref.index];
    }
    /// The first trim that starts at a vertex, which gives it its place.
    TrimRef vertexOwner(int vertex) const { return topology_->vertexOwners[vertex]; }
    Vec3 vertexPoint(int vertex) const;

private:
    struct Topology {
        std::vector<Edge> edges;
        std::unordered_map<EdgeId, int> edgeIndex;
        std::vector<std::vector<std::vector<int>>> startVertices;
        std::vector<TrimRef> vertexOwners;
    };

    void findEdges(Topology& topology) const;
    void findVertices(Topology& topology) const;

    std::vector<FacePtr> faces_;
    std::shared_ptr<const Topology> topology_ = std::make_shared<const Topology>();
};

/// Calls `visit(ref, trim)` for each trim of a face, loop by loop.
template <class Visit>
void forEachTrim(const Model& model, int face, const Visit& visit) {
    const std::vector<Loop>& loops = model.faces()[face]->loops;
    for (int loop = 0; loop < count(loops); ++loop) {
        for (int index = 0; index < count(loops[loop]); ++index) {
            visit(TrimRef{face, loop, index}, loops[loop][index]);
        }
    }
}

} // namespace selvage
