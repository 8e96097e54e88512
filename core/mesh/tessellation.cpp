#include "core/mesh/tessellation.h"

#include "core/base/parallel.h"
#include "core/mesh/carried_mesh.h"

#include <set>

namespace selvage {
namespace {

/// How often border segments may be halved to part them or to make room for triangles.
constexpr int halvingRounds = 7;

bool sameInDomain(const FaceBorder& a, const FaceBorder& b) {
    return std::ranges::equal(a, b, [](const BorderVertex& x, const BorderVertex& y) {
        return x.range == y.range && x.segment == y.segment;
    });
}

/// Whether untangling succeeded with shifts that do not matter in space.
bool isFairSubstitute(const FaceBorder& parted, const FaceBorder& original, const Face& face,
                      double tolerance) {
    const auto isClose = [&](const BorderVertex& a, const BorderVertex& b) {
        return a.uv == b.uv ||
               (face.surface->evaluate(a.uv).value - face.surface->evaluate(b.uv).value).norm() <
                   tolerance / 2;
    };
    return std::ranges::equal(parted, original, isClose) && tangledSegments(parted).empty();
}

bool sameInSpace(const FaceBorder& a, const FaceBorder& b) {
    return std::ranges::equal(a, b, {}, &BorderVertex::point, &BorderVertex::point);
}

bool sameEdges(const Face& a, const Face& b) {
    const auto edgeOf = [](const Trim& trim) { return std::pair(trim.edge, trim.reversed); };
    return std::ranges::equal(a.loops, b.loops, [&](const Loop& x, const Loop& y) {
        return std::ranges::equal(x, y, {}, edgeOf, edgeOf);
    });
}

} // namespace

Tessellation Tessellation::updated(Model model, Progress& progress, Changed changed) const {
    Tessellation next(options_);
    next.model_ = std::move(model);
    const std::vector<int> oldFaces = next.matchFaces(*this, changed);
    const std::vector<Edge>& edges = next.model_.edges();
    next.edges_.resize(edges.size());
    progress.begin(count(edges) + count(oldFaces));
    parallelFor(count(edges), [&](int i) {
        next.edges_[i] = next.samplesFor(edges[i], *this, oldFaces, changed);
        progress.step();
    });
    next.partTwinChords();

    next.faces_.resize(oldFaces.size());
    next.meshedFrom_ = next.model_.faces();
    std::vector<int> pending;
    for (int face = 0; face < count(oldFaces); ++face) {
        if (oldFaces[face] < 0 || !next.reuseFace(face, *this, oldFaces[face], changed)) {
            pending.push_back(face);
        }
    }
    next.meshFaces(std::move(pending), progress);
    return next;
}

BoxTree Tessellation::faceBounds() const {
    std::vector<Box3> boxes(faces_.size());
    std::ranges::transform(faces_, boxes.begin(), &FaceMesh::bounds);
    return BoxTree(boxes);
}

/// For each face, the index of the old one whose mesh might serve it, or -1.
std::vector<int> Tessellation::matchFaces(const Tessellation& old, Changed changed) const {
    const std::vector<FacePtr>& faces = model_.faces();
    std::vector<int> matches(faces.size(), -1);
    if (changed == Changed::KeepTriangles && faces.size() == old.faces_.size()) {
        for (int i = 0; i < count(faces); ++i) {
            if (faces[i] == old.model_.faces()[i] || sameEdges(*faces[i], *old.model_.faces()[i])) {
                matches[i] = i;
            }
        }
        return matches;
    }
    std::unordered_map<const Face*, int> known;
    for (int i = 0; i < count(old.meshedFrom_); ++i) {
        known.emplace(old.meshedFrom_[i].get(), i);
    }
    for (int i = 0; i < count(faces); ++i) {
        if (const auto match = known.find(faces[i].get()); match != known.end()) {
            matches[i] = match->second;
        }
    }
    return matches;
}

bool Tessellation::keepsEnd(const Edge& edge, int end, const Tessellation& old, int oldEdge) const {
    const TrimRef owner = model_.vertexOwner(edge.vertices[end]);
    const TrimRef oldOwner = old.model_.vertexOwner(old.model_.edges()[oldEdge].vertices[end]);
    const FacePtr& face = model_.faces()[owner.face];
    if (face == old.model_.faces()[oldOwner.face] && face == old.meshedFrom_[oldOwner.face] &&
        owner.loop == oldOwner.loop && owner.index == oldOwner.index) {
        return true;
    }
    const std::vector<Vec3>& points = old.edges_[oldEdge]->points;
    return (end == 0 ? points.front() : points.back()) == model_.vertexPoint(edge.vertices[end]);
}

std::shared_ptr<const EdgeSamples> Tessellation::samplesFor(const Edge& edge,
                                                            const Tessellation& old,
                                                            const std::vector<int>& oldFaces,
                                                            Changed changed) const {
    const int oldIndex = old.model_.findEdge(edge.id);
    if (oldIndex >= 0) {
        const std::vector<TrimRef>& oldUses = old.model_.edges()[oldIndex].uses;
        const std::shared_ptr<const EdgeSamples>& samples = old.edges_[oldIndex];
        const auto sameUse = [&](TrimRef use, TrimRef oldUse) {
            return oldFaces[use.face] == oldUse.face;
        };
        const auto sameTrim = [&](TrimRef use, TrimRef oldUse) {
            return model_.trim(use) == old.model_.trim(oldUse);
        };
        if (std::ranges::equal(edge.uses, oldUses, sameUse) &&
            (changed == Changed::KeepTriangles
                 ? std::ranges::equal(edge.uses, oldUses, sameTrim)
                 : keepsEnd(edge, 0, old, oldIndex) && keepsEnd(edge, 1, old, oldIndex))) {
            return samples;
        }
        if (changed == Changed::KeepTriangles && sameUse(edge.uses[0], oldUses[0])) {
            if (std::optional carried = carriedSamples(model_, edge, *samples, options_)) {
                return std::make_shared<EdgeSamples>(std::move(*carried));
            }
        }
    }
    return std::make_shared<EdgeSamples>(sampleEdge(model_, edge, options_));
}

/// Two edges between the same vertices must not both be single segments, or they would merge.
void Tessellation::partTwinChords() {
    std::vector<std::array<int, 3>> chords;
    for (int i = 0; i < count(edges_); ++i) {
        const auto [from, to] = model_.edges()[i].vertices;
        if (edges_[i]->segments() == 1) {
            chords.push_back({std::min(from, to), std::max(from, to), i});
        }
    }
    std::ranges::sort(chords);
    Halvings halvings;
    for (int i = 1; i < count(chords); ++i) {
        if (chords[i][0] == chords[i - 1][0] && chords[i][1] == chords[i - 1][1]) {
            halvings[chords[i][2]] = halvings[chords[i - 1][2]] = {0};
        }
    }
    halve(halvings);
}

bool Tessellation::reuseFace(int face, const Tessellation& old, int oldFace, Changed changed) {
    const Face& now = *model_.faces()[face];
    const Face& before = *old.model_.faces()[oldFace];
    const bool sameTrims = &now == &before || now.loops == before.loops;
    bool sameSamples = true;
    forEachTrim(model_, face, [&](TrimRef, const Trim& trim) {
        sameSamples =
            sameSamples && (trim.collapsed() || edges_[model_.findEdge(trim.edge)] ==
                                                    old.edges_[old.model_.findEdge(trim.edge)]);
    });
    faces_[face] = old.faces_[oldFace];
    meshedFrom_[face] = old.meshedFrom_[oldFace];
    if (sameSamples && sameTrims) {
        return true;
    }
    FaceBorder border = borderOf(model_, face, edges_);
    const FaceBorder& oldBorder = faces_[face]->border;
    if (changed == Changed::Remesh) {
        return sameInDomain(border, oldBorder) && sameInSpace(border, oldBorder);
    }
    meshedFrom_[face] = nullptr;
    if (sameTrims && sameInDomain(border, oldBorder)) {
        return true;
    }
    std::optional<FaceMesh> carried = carriedMesh(*faces_[face], now, std::move(border));
    if (carried) {
        faces_[face] = std::make_shared<FaceMesh>(std::move(*carried));
    }
    return carried.has_value();
}

void Tessellation::meshFaces(std::vector<int> pending, Progress& progress) {
    for (int round = 0; !pending.empty(); ++round) {
        const bool lastRound = round == halvingRounds;
        std::vector<FaceBorder> borders(pending.size());
        std::vector<std::vector<int>> troubles(pending.size());
        parallelFor(count(pending), [&](int i) {
            borders[i] = borderOf(model_, pending[i], edges_);
            troubles[i] = tangledSegments(borders[i]);
            if (!troubles[i].empty()) {
                FaceBorder parted = borders[i];
                untangle(parted);
                const bool curable = std::ranges::any_of(
                    troubles[i], [&](int vertex) { return !parted[vertex].collapsed(); });
                if (curable && !lastRound &&
                    !isFairSubstitute(parted, borders[i], *model_.faces()[pending[i]],
                                      options_.distance)) {
                    return;
                }
                borders[i] = std::move(parted);
            }
            const FacePtr& face = meshedFrom_[pending[i]] = model_.faces()[pending[i]];
            faces_[pending[i]] =
                std::make_shared<FaceMesh>(meshFace(*face, borders[i], options_, progress));
            troubles[i] = faces_[pending[i]]->overlongSegments;
            if (round == 0) {
                progress.step();
            }
        });
        Halvings halvings;
        for (int i = 0; i < count(pending) && !lastRound; ++i) {
            requestHalving(pending[i], borders[i], troubles[i], halvings);
        }
        pending = halve(halvings);
    }
}

void Tessellation::requestHalving(int face, const FaceBorder& border,
                                  const std::vector<int>& vertices, Halvings& halvings) const {
    for (const int index : vertices) {
        if (index >= count(border) || border[index].collapsed()) {
            continue;
        }
        const BorderVertex& vertex = border[index];
        halvings[model_.findEdge(model_.trim({face, vertex.loop, vertex.trim}).edge)].push_back(
            vertex.segment);
    }
}

/// Returns the faces whose borders changed.
std::vector<int> Tessellation::halve(const Halvings& halvings) {
    std::set<int> touched;
    for (const auto& [index, segments] : halvings) {
        const Edge& edge = model_.edges()[index];
        edges_[index] = std::make_shared<EdgeSamples>(
            withSegmentsHalved(model_, edge, *edges_[index], segments));
        for (const TrimRef use : edge.uses) {
            touched.insert(use.face);
        }
    }
    return {touched.begin(), touched.end()};
}

} // namespace selvage
