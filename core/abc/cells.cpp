#include "core/abc/cells.h"

#include "core/shape/arrangement.h"
#include "core/spline/hermite.h"

#include <numeric>

namespace selvage {
namespace {

Cut straightCut(const Vec2& from, const Vec2& to) {
    return {std::make_shared<const NurbsCurve2>(NurbsCurve2::line(from, to)), {0, 1}};
}

/// `reach` is longer than any way across the face.
void addStripeCuts(const AbcSide& side, double reach, std::vector<Cut>& cuts) {
    const bool bounded = !side.weight.reachesAcross(side.width());
    const Vec2 across = (bounded ? side.width() : reach) * turnedLeft(side.kappa.axis());
    for (const double x : side.levels()) {
        const Vec2 foot = side.kappa.sideAt(x).value;
        cuts.push_back(straightCut(foot - across, foot + across));
    }
    if (!bounded) {
        return;
    }
    for (const double sign : {1, -1}) {
        // The side is a quintic, which Hermite's quintics give exactly.
        const auto jetAt = [&](double x, Interval piece) {
            CurveJet<2> jet = side.kappa.sideAt(withinPiece(x, piece));
            jet.value += sign * across;
            return jet;
        };
        const auto outline = std::make_shared<const NurbsCurve2>(approximateByHermite<2>(
            jetAt, side.kappa.graphs().breaks(), Vec2::Constant(1e-12 * reach)));
        cuts.push_back({outline, outline->domain()});
    }
}

/// The stretches of a line that lie in a stripe. Elsewhere the base stands alone, knots and all.
void addKnotCuts(const AbcSurface& surface, const Cut& line, std::vector<Cut>& cuts) {
    const std::vector<double> breaks = surface.breaksAlong(*line.curve, line.range);
    for (int i = 0; i + 1 < count(breaks); ++i) {
        const Vec2 uv = line.curve->evaluate(std::midpoint(breaks[i], breaks[i + 1])).value;
        if (std::ranges::none_of(surface.sides(),
                                 [&](const AbcSide& side) { return reaches(side, uv); })) {
            continue;
        }
        if (!cuts.empty() && cuts.back().curve == line.curve && cuts.back().range.to == breaks[i]) {
            cuts.back().range.to = breaks[i + 1];
        } else {
            cuts.push_back({line.curve, {breaks[i], breaks[i + 1]}});
        }
    }
}

std::vector<Cut> cutsOf(const AbcSurface& surface, const Box2& used) {
    const Box2 box(used.min() - 0.02 * used.sizes(), used.max() + 0.02 * used.sizes());
    std::vector<Cut> cuts;
    for (const AbcSide& side : surface.sides()) {
        addStripeCuts(side, 2 * box.diagonal().norm(), cuts);
    }
    for (const Direction d : {U, V}) {
        const std::vector<double>& knots = surface.base().breaks(d);
        for (int i = 1; i + 1 < count(knots); ++i) {
            Box2 line = box;
            line.min()[d] = line.max()[d] = knots[i];
            if (box.contains(line)) {
                addKnotCuts(surface, straightCut(line.min(), line.max()), cuts);
            }
        }
    }
    return cuts;
}

} // namespace

bool reaches(const AbcSide& side, const Vec2& uv) {
    const double x = side.kappa.x(uv).value;
    return side.weight.reachesAlong(x - std::clamp(x, 0.0, side.kappa.length())) &&
           side.weight.reachesAcross(side.kappa.evaluate(uv).q.value);
}

std::vector<Face> cellsOf(const Face& face, EdgeIds& ids) {
    const Box2 used = trimBounds(face);
    const Arrangement arrangement =
        arrange(face, cutsOf(dynamic_cast<const AbcSurface&>(*face.surface), used),
                1e-7 * used.diagonal().norm());
    const Loop trims = face.trimList();
    std::vector<EdgeId> edges;
    edges.reserve(arrangement.pieces.size());
    for (const ArrangedPiece& piece : arrangement.pieces) {
        edges.push_back(piece.source < count(trims) ? trims[piece.source].edge : ids.take());
    }
    std::vector<Face> cells;
    for (const Region& region : arrangement.regions) {
        Face& cell = cells.emplace_back(Face{face.surface, {}, face.flipped});
        for (const std::vector<PieceUse>& uses : region) {
            Loop& loop = cell.loops.emplace_back();
            for (const PieceUse use : uses) {
                const int source = arrangement.pieces[use.piece].source;
                Trim& trim = loop.emplace_back(arrangement.trimOf(use));
                trim.edge = edges[use.piece];
                trim.reversed = source < count(trims) ? trims[source].reversed : use.backwards;
            }
        }
    }
    return cells;
}

} // namespace selvage
