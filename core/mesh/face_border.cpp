#include "core/mesh/face_border.h"

#include <numeric>
#include <set>

namespace selvage {
namespace {

/// A pole gets enough vertices in the domain for each triangle of its fan to have its own.
std::vector<double> poleParameters(const TrimPath& path, const Box2& domain, int others) {
    const Vec2 extent =
        (path.uv(path.range().to) - path.uv(path.range().from)).cwiseQuotient(domain.sizes());
    const int segments = std::max(1, roundUp(extent.norm() * std::clamp(others, 8, 64) - 0.5));
    return subdivided({path.range().from, path.range().to}, segments);
}

std::vector<std::pair<int, int>> crossingsOf(const FaceBorder& border) {
    Box2 box;
    for (const BorderVertex& vertex : border) {
        box.extend(vertex.uv);
    }
    // A vertex that round-off leaves a hair's breadth from a segment still counts as clear.
    const Vec2 scale = box.sizes().cwiseMax(1e-300).cwiseInverse();
    std::vector<Segment2> segments;
    segments.reserve(border.size());
    for (const BorderVertex& vertex : border) {
        segments.push_back({(vertex.uv - box.min()).cwiseProduct(scale),
                            (border[vertex.next].uv - box.min()).cwiseProduct(scale)});
    }
    return crossingPairs(segments);
}

/// Pairs of vertices at one place in the domain.
std::vector<std::pair<int, int>> touchingVertices(const FaceBorder& border) {
    std::vector<int> order(border.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](int i) { return std::tuple(border[i].uv.x(), border[i].uv.y(), i); });
    std::vector<std::pair<int, int>> pairs;
    for (int i = 1; i < count(order); ++i) {
        if (border[order[i - 1]].uv == border[order[i]].uv) {
            pairs.emplace_back(order[i - 1], order[i]);
        }
    }
    return pairs;
}

/// Each steps a little way along and off its segment, out of the face.
void partTouchingVertices(FaceBorder& border) {
    for (const auto& [first, second] : touchingVertices(border)) {
        for (const int index : {first, second}) {
            const Vec2 along = border[border[index].next].uv - border[index].uv;
            border[index].uv += 1e-6 * (0.1 * along - turnedLeft(along));
        }
    }
}

} // namespace

FaceBorder borderOf(const Model& model, int face, const SampledEdges& edges) {
    const std::vector<Loop>& loops = model.faces()[face]->loops;
    int segments = 0;
    forEachTrim(model, face, [&](TrimRef, const Trim& trim) {
        if (!trim.collapsed()) {
            segments += edges[model.findEdge(trim.edge)]->segments();
        }
    });
    FaceBorder border;
    border.reserve(segments);
    int loopStart = 0;
    forEachTrim(model, face, [&](TrimRef ref, const Trim& trim) {
        const TrimPath path = model.path(ref);
        const auto add = [&](const Vec3& point, int sample, int segment, Interval range) {
            border.push_back({path.uv(range.from), point, ref.loop, ref.index, sample, segment,
                              range, count(border) + 1});
        };
        if (trim.collapsed()) {
            const std::vector<double> ts = poleParameters(path, path.surface().domain(), segments);
            const Vec3 pole = model.vertexPoint(model.startVertex(ref));
            for (int i = 0; i + 1 < count(ts); ++i) {
                add(pole, -1, -1, {ts[i], ts[i + 1]});
            }
        } else {
            const int edge = model.findEdge(trim.edge);
            const std::vector<TrimRef>& uses = model.edges()[edge].uses;
            const EdgeSamples& samples = *edges[edge];
            const std::vector<double>& ts =
                samples.parameters[std::ranges::find(uses, ref) - uses.begin()];
            for (int k = 0; k < samples.segments(); ++k) {
                const int from = trim.reversed ? samples.segments() - k : k;
                const int to = trim.reversed ? from - 1 : from + 1;
                add(samples.points[from], from, std::min(from, to), {ts[from], ts[to]});
            }
        }
        if (ref.index + 1 == count(loops[ref.loop])) {
            border.back().next = std::exchange(loopStart, count(border));
        }
    });
    return border;
}

BorderTangents tangentsOf(const Face& face, const FaceBorder& border) {
    BorderTangents tangents;
    for (const BorderVertex& vertex : border) {
        const Curve2& curve = *face.loops[vertex.loop][vertex.trim].curve;
        const auto at = [&](double fraction) -> Vec2 {
            return vertex.range.length() * curve.evaluate(vertex.range.at(fraction)).d1;
        };
        tangents.push_back({at(0.02), at(0.98)});
    }
    return tangents;
}

std::vector<int> tangledSegments(const FaceBorder& border) {
    std::set<int> tangled;
    for (const auto& [a, b] : crossingsOf(border)) {
        tangled.insert({a, b});
    }
    for (const auto& [a, b] : touchingVertices(border)) {
        tangled.insert({a, b});
    }
    return {tangled.begin(), tangled.end()};
}

void untangle(FaceBorder& border) {
    partTouchingVertices(border);
    for (int round = 0; round < 64; ++round) {
        const std::vector<std::pair<int, int>> crossings = crossingsOf(border);
        if (crossings.empty()) {
            return;
        }
        for (const auto& [a, b] : crossings) {
            // Of the four ends, move the one that has the least way to go.
            int moved = -1;
            Vec2 shift = Vec2::Constant(infinity);
            for (const auto& [wall, other] : {std::pair(a, b), std::pair(b, a)}) {
                const Vec2& from = border[wall].uv;
                const Vec2 along = border[border[wall].next].uv - from;
                for (const int end : {other, border[other].next}) {
                    const double height = cross(along, border[end].uv - from) / along.squaredNorm();
                    const Vec2 needed = (1e-6 * (round + 1) - height) * turnedLeft(along);
                    if (height <= 1e-12 && end != wall && end != border[wall].next &&
                        needed.norm() < shift.norm()) {
                        moved = end;
                        shift = needed;
                    }
                }
            }
            if (moved >= 0) {
                border[moved].uv += shift;
            }
        }
    }
}

} // namespace selvage
