#include "core/shape/model.h"

#include "core/base/disjoint_sets.h"

namespace selvage {
namespace {

bool joinedAlike(const FacePtr& a, const FacePtr& b) {
    const auto sameUse = [](const Trim& x, const Trim& y) {
        return x.edge == y.edge && x.reversed == y.reversed;
    };
    return a == b || std::ranges::equal(a->loops, b->loops, [&](const Loop& x, const Loop& y) {
               return std::ranges::equal(x, y, sameUse);
           });
}

} // namespace

Model::Model(std::vector<FacePtr> faces) : faces_(std::move(faces)) {
    const auto topology = std::make_shared<Topology>();
    topology_ = topology;
    findEdges(*topology);
    findVertices(*topology);
}

Model Model::of(std::span<const Face> faces) {
    std::vector<FacePtr> copies;
    copies.reserve(faces.size());
    for (const Face& face : faces) {
        copies.push_back(std::make_shared<Face>(face));
    }
    return Model(std::move(copies));
}

Model Model::withFaces(std::vector<FacePtr> faces) const {
    if (!std::ranges::equal(faces, faces_, joinedAlike)) {
        return Model(std::move(faces));
    }
    Model alike;
    alike.faces_ = std::move(faces);
    alike.topology_ = topology_;
    return alike;
}

void Model::findEdges(Topology& topology) const {
    for (int face = 0; face < count(faces_); ++face) {
        forEachTrim(*this, face, [&](TrimRef ref, const Trim& trim) {
            if (trim.collapsed()) {
                return;
            }
            const auto [entry, isNew] =
                topology.edgeIndex.try_emplace(trim.edge, count(topology.edges));
            if (isNew) {
                topology.edges.push_back({.id = trim.edge, .uses = {}});
            }
            topology.edges[entry->second].uses.push_back(ref);
        });
    }
}

void Model::findVertices(Topology& topology) const {
    // Number the start of each trim as a corner, then merge the corners that edges tie together.
    std::vector<TrimRef> corners;
    topology.startVertices.resize(faces_.size());
    for (int face = 0; face < count(faces_); ++face) {
        topology.startVertices[face].resize(faces_[face]->loops.size());
        forEachTrim(*this, face, [&](TrimRef ref, const Trim&) {
            topology.startVertices[face][ref.loop].push_back(count(corners));
            corners.push_back(ref);
        });
    }
    const auto endsAlongEdge = [&](TrimRef ref) {
        const std::vector<int>& loop = topology.startVertices[ref.face][ref.loop];
        const int start = loop[ref.index];
        const int end = loop[(ref.index + 1) % loop.size()];
        return trim(ref).reversed ? std::array{end, start} : std::array{start, end};
    };
    DisjointSets sets(count(corners));
    for (const TrimRef ref : corners) {
        const auto ends = endsAlongEdge(ref);
        if (trim(ref).collapsed()) {
            sets.merge(ends[0], ends[1]);
        } else {
            const auto leaderEnds =
                endsAlongEdge(topology.edges[findEdge(trim(ref).edge)].uses.front());
            sets.merge(ends[0], leaderEnds[0]);
            sets.merge(ends[1], leaderEnds[1]);
        }
    }
    for (int corner = 0; corner < count(corners); ++corner) {
        const TrimRef ref = corners[corner];
        const int first = sets.find(corner);
        topology.startVertices[ref.face][ref.loop][ref.index] =
            first == corner ? count(topology.vertexOwners) : startVertex(corners[first]);
        if (first == corner) {
            topology.vertexOwners.push_back(ref);
        }
    }
    for (Edge& edge : topology.edges) {
        edge.vertices = endsAlongEdge(edge.uses.front());
    }
}

int Model::freeEdgeCount() const {
    return static_cast<int>(std::ranges::count_if(edges(), &Edge::free));
}

int Model::findEdge(EdgeId id) const {
    const auto entry = topology_->edgeIndex.find(id);
    return entry == topology_->edgeIndex.end() ? -1 : entry->second;
}

bool Model::orientedAlike(TrimRef a, TrimRef b) const {
    return (trim(a).reversed != faces_[a.face]->flipped) !=
           (trim(b).reversed != faces_[b.face]->flipped);
}

Vec3 Model::vertexPoint(int vertex) const {
    const TrimPath owner = path(vertexOwner(vertex));
    return owner.point(owner.range().from);
}

} // namespace selvage
