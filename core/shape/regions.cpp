#include "core/shape/regions.h"

#include "core/base/error.h"
#include "core/base/polygon.h"
#include "core/shape/cutting.h"
#include "core/shape/trim_path.h"
#include "core/spline/descent.h"

#include <numeric>

namespace selvage {

Regions::Regions(Face face, std::span<const Cut> cuts, std::vector<std::int64_t> labels)
    : face_(std::move(face)), arrangement_(arrangeCuts(face_, cuts)), labels_(std::move(labels)),
      pieces_(arrangement_.regions.size()) {
    for (const Region& region : arrangement_.regions) {
        std::vector<Polygon>& loops = parts_.emplace_back();
        for (const std::vector<PieceUse>& uses : region) {
            Polygon& polygon = loops.emplace_back();
            for (const PieceUse use : uses) {
                const Trim trim = arrangement_.trimOf(use);
                for (const double t : subdivided({trim.range.from, trim.range.to}, 48)) {
                    polygon.push_back(face_.surface->sharesOf(trim.curve->evaluate(t).value));
                }
            }
        }
    }
    linkAcrossSeams();
}

bool Regions::isCutAlong(const Trim& trim, Interval shares) const {
    const Interval edge = trim.reversed ? trim.range.reversed() : trim.range;
    const auto isCutAt = [&](double share) {
        const Vec2 uv = trim.curve->evaluate(edge.at(shares.at(share))).value;
        return std::ranges::any_of(
            std::span(arrangement_.sources).subspan(arrangement_.trimCount), [&](const Cut& cut) {
                const double t = cut.range.clamp(nearestOnCurve(*cut.curve, uv));
                return (cut.curve->evaluate(t).value - uv).norm() <= cuttingTolerance(face_);
            });
    };
    return std::ranges::all_of(std::array{0.1, 0.5, 0.9}, isCutAt);
}

void Regions::linkAcrossSeams() {
    std::iota(pieces_.begin(), pieces_.end(), 0);
    const Loop trims = face_.trimList();
    struct SeamPiece {
        int region;
        int trim;
        Interval shares; ///< Along the edge.
    };
    std::vector<SeamPiece> seen;
    for (int region = 0; region < size(); ++region) {
        for (const std::vector<PieceUse>& uses : arrangement_.regions[region]) {
            for (const PieceUse use : uses) {
                const ArrangedPiece& piece = arrangement_.pieces[use.piece];
                if (piece.source < count(trims) && !trims[piece.source].collapsed()) {
                    const Trim& trim = trims[piece.source];
                    const Interval edge = trim.reversed ? trim.range.reversed() : trim.range;
                    seen.push_back(
                        {region,
                         piece.source,
                         {edge.fraction(piece.range.from), edge.fraction(piece.range.to)}});
                }
            }
        }
    }
    for (const SeamPiece& a : seen) {
        for (const SeamPiece& b : seen) {
            const Interval overlap{std::max(a.shares.low(), b.shares.low()),
                                   std::min(a.shares.high(), b.shares.high())};
            if (a.trim < b.trim && trims[a.trim].edge == trims[b.trim].edge &&
                overlap.to - overlap.from > 1e-3 && !isCutAlong(trims[a.trim], overlap) &&
                !isCutAlong(trims[b.trim], overlap)) {
                const auto [kept, dropped] = std::minmax({pieces_[a.region], pieces_[b.region]});
                std::ranges::replace(pieces_, dropped, kept);
            }
        }
    }
}

std::set<std::int64_t> Regions::sidesOf(int region) const {
    std::set<std::int64_t> sides;
    for (const std::vector<PieceUse>& uses : arrangement_.regions[region]) {
        for (const PieceUse use : uses) {
            if (const int cut = arrangement_.pieces[use.piece].source - arrangement_.trimCount;
                cut >= 0) {
                sides.insert(use.backwards ? -labels_[cut] : labels_[cut]);
            }
        }
    }
    return sides;
}

double Regions::depthIn(int region, const Vec2& share) const {
    double distance = infinity;
    bool inside = false;
    for (const Polygon& loop : parts_[region]) {
        inside = inside != encloses(loop, share);
        for (int i = 1; i < count(loop); ++i) {
            distance = std::min(distance, distanceToSegment(share, loop[i - 1], loop[i]));
        }
    }
    return inside ? distance : -distance;
}

RegionMark Regions::mark(int region) const {
    Box2 box;
    for (const Vec2& corner : parts_[region][0]) {
        box.extend(corner);
    }
    constexpr int steps = 15;
    RegionMark found{box.center(), sidesOf(region)};
    double deepest = -infinity;
    for (int k = 0; k < steps * steps; ++k) {
        const int row = k / steps;
        const Vec2 share =
            box.min() + box.sizes().cwiseProduct(Vec2(row + 0.5, k % steps + 0.5)) / steps;
        if (const double depth = depthIn(region, share); depth > deepest) {
            deepest = depth;
            found.inside = share;
        }
    }
    return found;
}

int Regions::at(const Vec2& uv) const {
    return find({face_.surface->sharesOf(uv), {0}});
}

int Regions::find(const RegionMark& mark) const {
    std::tuple<bool, double, int> best{false, -infinity, 0};
    for (int region = 0; region < size(); ++region) {
        best =
            std::max(best, {sidesOf(region) == mark.sides, depthIn(region, mark.inside), region});
    }
    return std::get<2>(best);
}

Face Regions::kept(const std::set<int>& regions, EdgeId firstEdge) const {
    std::vector<bool> keep(size());
    for (int region = 0; region < size(); ++region) {
        keep[region] = std::ranges::any_of(
            regions, [&](int chosen) { return pieces_[chosen] == pieces_[region]; });
    }
    return keptRegions(face_, arrangement_, keep, [&](int source, int ordinal) {
        constexpr EdgeId most = 128;
        const int cut = source - arrangement_.trimCount;
        const EdgeId ofLabel =
            cut < 0 ? 0 : std::count(labels_.begin(), labels_.begin() + cut, labels_[cut]);
        const EdgeId offset =
            cut < 0 ? most * source : edgeBlock / 2 + most * (most * labels_[cut] + ofLabel);
        if (ordinal >= most || ofLabel >= most || offset >= (cut < 0 ? edgeBlock / 2 : edgeBlock)) {
            fail("the surface has too many trims, or a curve more than {} pieces on it", most);
        }
        return firstEdge + offset + ordinal;
    });
}

} // namespace selvage
