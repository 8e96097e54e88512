#include "core/shape/arrangement.h"

#include "core/base/disjoint_sets.h"
#include "core/base/polygon.h"
#include "core/shape/splitting.h"
#include "core/shape/trim_region.h"

#include <Eigen/LU>
#include <set>

namespace selvage {
namespace {

/// Walks round the regions. A half is 2 * piece, plus 1 if it runs backwards.
class Tracer {
public:
    explicit Tracer(const Arrangement& arrangement) : arrangement_(&arrangement) {}

    /// Every loop but those that run round the outside of the face.
    std::vector<std::vector<PieceUse>> loops() const {
        const std::vector<int> next = successors();
        std::vector<bool> seen(next.size());
        std::vector<std::vector<PieceUse>> found;
        for (int first = 0; first < count(next); ++first) {
            std::vector<PieceUse> loop;
            bool outside = false;
            for (int half = first; !seen[half]; half = next[half]) {
                seen[half] = true;
                loop.push_back(useOf(half));
                outside = outside || (half % 2 == 1 && arrangement_->pieces[half / 2].source <
                                                           arrangement_->trimCount);
            }
            if (!loop.empty() && !outside) {
                found.push_back(std::move(loop));
            }
        }
        return found;
    }

private:
    static PieceUse useOf(int half) { return {half / 2, half % 2 == 1}; }

    /// The way a half leaves its vertex, judged at a distance so that tangent curves are told
    /// apart.
    double heading(int half, double distance) const {
        const Trim trim = arrangement_->trimOf(useOf(half));
        const CurveJet<2> start = trim.curve->evaluate(trim.range.from);
        const double share =
            std::min(0.3, distance / (start.d1.norm() * std::abs(trim.range.length())));
        const Vec2 step = trim.curve->evaluate(trim.range.at(share)).value - start.value;
        return std::atan2(step.y(), step.x());
    }

    std::vector<int> successors() const {
        std::vector<std::vector<int>> leaving(arrangement_->vertices.size());
        std::vector<double> room(leaving.size(), infinity);
        std::vector<int> next(2 * arrangement_->pieces.size());
        for (int half = 0; half < count(next); ++half) {
            const int vertex = arrangement_->pieces[half / 2].vertices[half % 2];
            const Trim trim = arrangement_->trimOf(useOf(half));
            leaving[vertex].push_back(half);
            room[vertex] = std::min(room[vertex], (trim.curve->evaluate(trim.range.at(0.1)).value -
                                                   trim.curve->evaluate(trim.range.from).value)
                                                      .norm());
        }
        for (int vertex = 0; vertex < count(leaving); ++vertex) {
            std::vector<int>& fan = leaving[vertex];
            std::ranges::sort(fan, {}, [&](int half) { return heading(half, room[vertex]); });
            for (int i = 0; i < count(fan); ++i) {
                next[fan[i] ^ 1] = fan[(i + count(fan) - 1) % count(fan)]; // The sharpest left.
            }
        }
        return next;
    }

    const Arrangement* arrangement_;
};

/// Drops the pieces that have one loop on both sides, and traces the rest.
std::vector<std::vector<PieceUse>> partingLoops(Arrangement& arrangement) {
    std::vector<bool> idle(arrangement.pieces.size());
    for (const std::vector<PieceUse>& loop : Tracer(arrangement).loops()) {
        std::set<int> met;
        for (const PieceUse use : loop) {
            idle[use.piece] = !met.insert(use.piece).second;
        }
    }
    std::vector<ArrangedPiece> kept;
    for (int i = 0; i < count(idle); ++i) {
        if (!idle[i]) {
            kept.push_back(arrangement.pieces[i]);
        }
    }
    arrangement.pieces = std::move(kept);
    return Tracer(arrangement).loops();
}

Polygon polygonOf(const Arrangement& arrangement, const std::vector<PieceUse>& loop) {
    Polygon polygon;
    for (const PieceUse use : loop) {
        const Trim trim = arrangement.trimOf(use);
        for (const Chord& chord : chordsOf(0, *trim.curve, trim.range)) {
            polygon.push_back(chord.ends.from);
            polygon.push_back(trim.curve->evaluate(chord.range.at(0.5)).value);
        }
    }
    return polygon;
}

/// Gives each clockwise loop to the smallest counter-clockwise one round it.
void formRegions(Arrangement& arrangement, const std::vector<std::vector<PieceUse>>& loops) {
    std::vector<Polygon> outlines;
    std::vector<std::pair<const std::vector<PieceUse>*, Vec2>> holes;
    for (const std::vector<PieceUse>& loop : loops) {
        Polygon polygon = polygonOf(arrangement, loop);
        if (signedArea(polygon) > 0) {
            outlines.push_back(std::move(polygon));
            arrangement.regions.push_back({loop});
        } else {
            holes.emplace_back(&loop, polygon[1]);
        }
    }
    DisjointSets connected(count(arrangement.vertices));
    for (const ArrangedPiece& piece : arrangement.pieces) {
        connected.merge(piece.vertices[0], piece.vertices[1]);
    }
    const auto islandOf = [&](const std::vector<PieceUse>& loop) {
        return connected.find(arrangement.pieces[loop[0].piece].vertices[0]);
    };
    for (const auto& [loop, point] : holes) {
        std::pair<double, int> best{infinity, -1};
        for (int i = 0; i < count(outlines); ++i) {
            if (islandOf(arrangement.regions[i][0]) != islandOf(*loop) &&
                encloses(outlines[i], point)) {
                best = std::min(best, {signedArea(outlines[i]), i});
            }
        }
        if (best.second >= 0) {
            arrangement.regions[best.second].push_back(*loop);
        }
    }
}

} // namespace

Arrangement arrange(const Face& face, std::span<const Cut> cuts, double tolerance) {
    Arrangement result;
    std::vector<int> nextTrim;
    for (const Loop& loop : face.loops) {
        for (int i = 0; i < count(loop); ++i) {
            result.sources.push_back({loop[i].curve, loop[i].range});
            nextTrim.push_back(result.trimCount + (i + 1) % count(loop));
        }
        result.trimCount += count(loop);
    }
    result.sources.insert(result.sources.end(), cuts.begin(), cuts.end());
    splitSources(result, nextTrim, tolerance);

    const TrimRegion region(face);
    std::erase_if(result.pieces, [&](const ArrangedPiece& piece) {
        return piece.source >= result.trimCount &&
               !region.contains(
                   result.sources[piece.source].curve->evaluate(piece.range.at(0.5)).value);
    });
    formRegions(result, partingLoops(result));
    return result;
}

} // namespace selvage
