#include "core/shape/cutting.h"

#include "core/base/placed_error.h"
#include "core/shape/trim_region.h"

#include <map>

namespace selvage {
namespace {

Arrangement partingArrangement(const Face& face, std::span<const Cut> cuts) {
    Arrangement arrangement = arrangeCuts(face, cuts);
    for (int i = 0; i < count(cuts); ++i) {
        if (std::ranges::find(arrangement.pieces, arrangement.trimCount + i,
                              &ArrangedPiece::source) == arrangement.pieces.end() &&
            TrimRegion(face).contains(cuts[i].curve->evaluate(cuts[i].range.at(0.5)).value)) {
            failAt(face.surface->evaluate(cuts[i].curve->evaluate(cuts[i].range.to).value).value,
                   "the cut does not go all the way across the surface; it ends");
        }
    }
    if (arrangement.regions.size() < 2) {
        fail("the cut does not part the surface");
    }
    return arrangement;
}

bool regionLiesLeft(const Arrangement& arrangement, const Region& region) {
    for (const std::vector<PieceUse>& loop : region) {
        for (const PieceUse use : loop) {
            if (arrangement.pieces[use.piece].source >= arrangement.trimCount) {
                return !use.backwards;
            }
        }
    }
    return true;
}

/// With the pieces of one source that follow each other as one trim, and `edge` holding the source.
Loop mergedLoop(const Arrangement& arrangement, std::vector<PieceUse> uses) {
    const auto continues = [&](PieceUse a, PieceUse b) {
        return arrangement.pieces[a.piece].source == arrangement.pieces[b.piece].source &&
               arrangement.trimOf(a).range.to == arrangement.trimOf(b).range.from;
    };
    for (int turns = 0; turns < count(uses) && continues(uses.back(), uses.front()); ++turns) {
        std::ranges::rotate(uses, uses.begin() + 1);
    }
    Loop loop;
    for (int i = 0; i < count(uses); ++i) {
        Trim trim = arrangement.trimOf(uses[i]);
        if (i > 0 && continues(uses[i - 1], uses[i])) {
            loop.back().range.to = trim.range.to;
        } else {
            trim.edge = arrangement.pieces[uses[i].piece].source;
            trim.reversed = uses[i].backwards;
            loop.push_back(std::move(trim));
        }
    }
    return loop;
}

/// The loops round the marked regions together, without the pieces between two of them.
std::vector<std::vector<PieceUse>> loopsRound(const Arrangement& arrangement,
                                              const std::vector<bool>& keep) {
    const auto code = [](PieceUse use) { return 2 * use.piece + (use.backwards ? 1 : 0); };
    std::vector<int> next(2 * arrangement.pieces.size(), -1);
    std::vector<int> order;
    for (int region = 0; region < count(keep); ++region) {
        for (const std::vector<PieceUse>& uses :
             keep[region] ? arrangement.regions[region] : Region()) {
            for (int i = 0; i < count(uses); ++i) {
                next[code(uses[i])] = code(uses[(i + 1) % uses.size()]);
                order.push_back(code(uses[i]));
            }
        }
    }
    const auto twin = [](int use) { return use % 2 == 0 ? use + 1 : use - 1; };
    std::vector<std::vector<PieceUse>> loops;
    std::vector<bool> done(next.size());
    for (int use : order) {
        std::vector<PieceUse> loop;
        while (!done[use] && next[twin(use)] < 0) {
            done[use] = true;
            loop.push_back({use / 2, use % 2 == 1});
            for (use = next[use]; next[twin(use)] >= 0;) {
                use = next[twin(use)];
            }
        }
        if (!loop.empty()) {
            loops.push_back(std::move(loop));
        }
    }
    return loops;
}

} // namespace

double cuttingTolerance(const Face& face) {
    return 1e-6 * trimBounds(face).diagonal().norm();
}

Arrangement arrangeCuts(const Face& face, std::span<const Cut> cuts) {
    return arrange(face, cuts, cuttingTolerance(face));
}

bool liesLeftOf(const Face& face, std::span<const Cut> cuts, const Vec2& uv) {
    const Arrangement arrangement = partingArrangement(face, cuts);
    std::pair<double, bool> nearest{infinity, true};
    for (const Region& region : arrangement.regions) {
        Face part{face.surface, {}};
        double distance = infinity;
        for (const std::vector<PieceUse>& uses : region) {
            part.loops.push_back(mergedLoop(arrangement, uses));
            for (const Trim& trim : part.loops.back()) {
                for (const double t : subdivided({trim.range.from, trim.range.to}, 16)) {
                    distance = std::min(distance, (trim.curve->evaluate(t).value - uv).norm());
                }
            }
        }
        nearest = std::min(nearest, {TrimRegion(part).contains(uv) ? -1 : distance,
                                     regionLiesLeft(arrangement, region)});
    }
    return nearest.second;
}

Face cutFace(const Face& face, std::span<const Cut> cuts, bool keepLeft, EdgeIds& ids) {
    const Arrangement arrangement = partingArrangement(face, cuts);
    std::vector<bool> keep;
    keep.reserve(arrangement.regions.size());
    for (const Region& region : arrangement.regions) {
        keep.push_back(regionLiesLeft(arrangement, region) == keepLeft);
    }
    return keptRegions(face, arrangement, keep, [&](int, int) { return ids.take(); });
}

Face keptRegions(const Face& face, const Arrangement& arrangement, const std::vector<bool>& keep,
                 const EdgeNamer& name) {
    Face kept{face.surface, {}, face.flipped};
    for (const std::vector<PieceUse>& uses : loopsRound(arrangement, keep)) {
        kept.loops.push_back(mergedLoop(arrangement, uses));
    }
    const Loop originals = face.trimList();
    // The two trims of a seam are cut alike, and their pieces stay joined in order along the edge.
    std::vector<std::vector<Trim*>> pieces(arrangement.sources.size());
    for (Trim& trim : kept.trims()) {
        pieces[trim.edge].push_back(&trim);
    }
    std::map<std::pair<EdgeId, int>, EdgeId> renamed;
    for (int source = 0; source < count(originals); ++source) {
        const Trim& whole = originals[source];
        std::ranges::sort(pieces[source], {}, [&](const Trim* trim) {
            return (whole.reversed ? -1 : 1) * whole.range.fraction(trim->range.from);
        });
        for (int i = 0; i < count(pieces[source]); ++i) {
            Trim& trim = *pieces[source][i];
            trim.reversed = whole.reversed;
            trim.edge = whole.edge;
            if (trim.range != whole.range && !whole.collapsed()) {
                const auto [entry, isNew] = renamed.try_emplace({whole.edge, i});
                trim.edge = entry->second = isNew ? name(source, i) : entry->second;
            }
        }
    }
    for (int source = count(originals); source < count(pieces); ++source) {
        std::ranges::sort(pieces[source], {}, [](const Trim* trim) { return trim->range.low(); });
        for (int i = 0; i < count(pieces[source]); ++i) {
            pieces[source][i]->edge = name(source, i);
        }
    }
    return kept;
}

} // namespace selvage
