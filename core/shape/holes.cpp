#include "core/shape/holes.h"

#include "core/base/box_tree.h"
#include "core/base/disjoint_sets.h"
#include "core/base/error.h"

#include <map>
#include <queue>
#include <set>

namespace selvage {

HoleFinder::HoleFinder(const Model& model) : model_(&model), endsAt_(model.vertexCount()) {
    std::vector<Box3> ends;
    for (const Edge& edge : model.edges()) {
        if (!edge.free()) {
            continue;
        }
        const TrimRef ref = edge.uses.front();
        const int first = model.trim(ref).reversed ? 1 : 0;
        edges_.push_back({ref,
                          SampledPath(model.path(ref)),
                          {edge.vertices[first], edge.vertices[1 - first]},
                          {}});
        const SampledPath& path = edges_.back().path;
        for (const Vec3& end : {path.points().front(), path.points().back()}) {
            ends.push_back(inflated(Box3(end), 1e-6 * path.length()));
        }
    }
    const BoxTree tree(ends);
    const auto vertexOf = [&](int end) { return edges_[end / 2].vertices[end % 2]; };
    DisjointSets junctions(model.vertexCount());
    for (int end = 0; end < count(ends); ++end) {
        for (const int other : tree.overlapping(ends[end])) {
            junctions.merge(vertexOf(end), vertexOf(other));
        }
    }
    for (int end = 0; end < count(ends); ++end) {
        const int junction = junctions.find(vertexOf(end));
        edges_[end / 2].junctions[end % 2] = junction;
        endsAt_[junction].push_back(end);
    }
}

std::optional<Hole> HoleFinder::loopThrough(int edge) const {
    // Dijkstra's search for the shortest way round; a state is the end by which an edge is entered.
    // Where faces touch at a corner, staying with the same face would only trace its outline.
    constexpr double outlinePenalty = 1e9;
    const int first = 2 * edge + (model_->faces()[edges_[edge].trim.face]->flipped ? 0 : 1);
    std::map<int, int> previous;
    using Step = std::tuple<double, int, int>;
    std::priority_queue<Step, std::vector<Step>, std::greater<>> pending;
    const auto leave = [&](int entered, double cost) {
        const FreeEdge& from = edges_[entered / 2];
        const int exit = entered ^ 1;
        for (const int end : endsAt_[from.junctions[exit % 2]]) {
            if (end == exit || (end / 2 == edge && end != first)) {
                continue;
            }
            const FreeEdge& to = edges_[end / 2];
            const bool staysWithFace = endsAt_[from.junctions[exit % 2]].size() > 2 &&
                                       to.vertices[end % 2] == from.vertices[exit % 2];
            pending.emplace(cost + to.path.length() + (staysWithFace ? outlinePenalty : 0), end,
                            entered);
        }
    };
    leave(first, 0);
    while (!pending.empty() && !previous.contains(first)) {
        const auto [cost, entered, from] = pending.top();
        pending.pop();
        if (previous.try_emplace(entered, from).second) {
            leave(entered, cost);
        }
    }
    if (!previous.contains(first)) {
        return std::nullopt;
    }
    Hole hole;
    int entered = first;
    do {
        entered = previous.at(entered);
        hole.push_back({edges_[entered / 2].trim, entered % 2 == 1});
    } while (entered != first);
    // The same hole gets the same list, whichever edge it was found from.
    std::ranges::reverse(hole);
    std::ranges::rotate(hole, std::ranges::min_element(hole, std::less(), &HoleSide::trim));
    if (hole[0].againstTrim == model_->faces()[hole[0].trim.face]->flipped) {
        std::reverse(hole.begin() + 1, hole.end());
        for (HoleSide& side : hole) {
            side.againstTrim = !side.againstTrim;
        }
    }
    return hole;
}

std::vector<Hole> HoleFinder::all() const {
    std::vector<Hole> holes;
    std::set<TrimRef> used;
    for (int edge = 0; edge < count(edges_); ++edge) {
        if (used.contains(edges_[edge].trim)) {
            continue;
        }
        if (std::optional<Hole> hole = loopThrough(edge)) {
            for (const HoleSide& side : *hole) {
                used.insert(side.trim);
            }
            holes.push_back(std::move(*hole));
        }
    }
    return holes;
}

Hole HoleFinder::nearest(const Vec3& point) const {
    if (edges_.empty()) {
        fail("there is no hole: the model has no free edges");
    }
    std::vector<double> distances;
    distances.reserve(edges_.size());
    for (const FreeEdge& edge : edges_) {
        distances.push_back(edge.path.distance(point));
    }
    const double least = std::ranges::min(distances);
    // A corner is equally near to several edges, which may lie on different loops.
    std::optional<Hole> best;
    double bestLength = infinity;
    for (int edge = 0; edge < count(edges_); ++edge) {
        if (distances[edge] > least + 1e-6 * edges_[edge].path.length()) {
            continue;
        }
        std::optional<Hole> hole = loopThrough(edge);
        if (!hole) {
            continue;
        }
        double length = 0;
        for (const HoleSide& side : *hole) {
            length += model_->path(side.trim).roughLength();
        }
        if (length < bestLength) {
            bestLength = length;
            best = std::move(hole);
        }
    }
    if (!best) {
        fail("the free edges nearest to that point do not form a closed loop");
    }
    return *best;
}

} // namespace selvage
