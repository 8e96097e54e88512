#include "core/shape/model.h"

#include "core/base/disjoint_sets.h"

namespace selvage {

Model::Model(std::vector<FacePtr> faces) : faces_(std::move(faces)) {
    for (int face = 0; face < count(faces_); ++face) {
        forEachTrim(*this, face, [&](TrimRef ref, const Trim& trim) {
            if (trim.collapsed()) {
                return;
            }
            const auto [entry, isNew] = edgeIndex_.try_emplace(trim.edge, count(edges_));
            if (isNew) {
                edges_.push_back({.id = trim.edge, .uses = {}});
            }
            edges_[entry->second].uses.push_back(ref);
        });
    }
    findVertices();
}

Model Model::of(std::span<const Face> faces) {
    std::vector<FacePtr> copies;
    copies.reserve(faces.size());
    for (const Face& face : faces) {
        copies.push_back(std::make_shared<Face>(face));
    }
    return Model(std::move(copies));
}

void Model::findVertices() {
    // Number the start of each trim as a corner, then merge the corners that edges tie together.
    std::vector<TrimRef> corners;
    startVertices_.resize(faces_.size());
    for (int face = 0; face < count(faces_); ++face) {
        startVertices_[face].resize(faces_[face]->loops.size());
        forEachTrim(*this, face, [&](TrimRef ref, const Trim&) {
            startVertices_[face][ref.loop].push_back(count(corners));
            corners.push_back(ref);
        });
    }
    const auto endsAlongEdge = [&](TrimRef ref) {
        const std::vector<int>& loop = startVertices_[ref.face][ref.loop];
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
            const auto leaderEnds = endsAlongEdge(edges_[findEdge(trim(ref).edge)].uses.front());
            sets.merge(ends[0], leaderEnds[0]);
            sets.merge(ends[1], leaderEnds[1]);
        }
    }
    for (int corner = 0; corner < count(corners); ++corner) {
        const TrimRef ref = corners[corner];
        const int first = sets.find(corner);
        startVertices_[ref.face][ref.loop][ref.index] =
            first == corner ? count(vertexOwners_) : startVertex(corners[first]);
        if (first == corner) {
            vertexOwners_.push_back(ref);
        }
    }
    for (Edge& edge : edges_) {
        edge.vertices = endsAlongEdge(edge.uses.front());
    }
}

int Model::freeEdgeCount() const {
    return static_cast<int>(std::ranges::count_if(edges_, &Edge::free));
}

int Model::findEdge(EdgeId id) const {
    const auto entry = edgeIndex_.find(id);
    return entry == edgeIndex_.end() ? -1 : entry->second;
}

bool Model::orientedAlike(TrimRef a, TrimRef b) const {
    return (trim(a).reversed != faces_[a.face]->flipped) !=
           (trim(b).reversed != faces_[b.face]->flipped);
}

Vec3 Model::vertexPoint(int vertex) const {
    const TrimPath owner = path(vertexOwners_[vertex]);
    return owner.point(owner.range().from);
}

} // namespace selvage
