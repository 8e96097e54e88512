#include "core/approximate/face_places.h"

#include "core/abc/abc_surface.h"
#include "core/spline/crossings.h"

namespace selvage {
namespace {

/// The parameters at `shares` of each span. Long spans are cut first, so that a coarse net does not
/// miss a small feature.
std::vector<double> parametersIn(const std::vector<double>& breaks, std::span<const double> shares,
                                 int fewestSpans) {
    const double longest = std::abs(breaks.back() - breaks.front()) / fewestSpans;
    std::vector<double> ts;
    for (int i = 0; i + 1 < count(breaks); ++i) {
        const Interval span{breaks[i], breaks[i + 1]};
        const int parts = std::max(1, roundUp(std::abs(span.length()) / longest - 0.5));
        for (int part = 0; part < parts; ++part) {
            for (const double share : shares) {
                ts.push_back(span.at((part + share) / parts));
            }
        }
    }
    return ts;
}

/// A stripe may be much narrower than a cell.
void addStripePlaces(const AbcSide& side, const TrimRegion& region, const CellGrid& grid,
                     std::span<const double> shares, std::vector<FacePlace>& places) {
    const Vec2 across = side.width() * turnedLeft(side.kappa.axis());
    const NurbsCurve2 curve = side.kappa.side();
    const Box2 box(Vec2(grid.breaks[U].front(), grid.breaks[V].front()),
                   Vec2(grid.breaks[U].back(), grid.breaks[V].back()));
    const std::vector<double> breaks =
        breaksAcrossGrid(curve, curve.domain(), grid.breaks[U], grid.breaks[V]);
    for (const double x : parametersIn(breaks, std::array{shares[1]}, 2)) {
        const Vec2 start = curve.evaluate(x).value;
        const double cells = across.cwiseQuotient(grid.sizeOf(grid.cellAt(start))).norm();
        for (const double share : cells < 1.5 ? shares : shares.first(0)) {
            const Vec2 uv = start + (0.06 + 0.94 * share) * across;
            if (box.contains(uv) && region.contains(uv)) {
                places.push_back({uv, grid.cellAt(uv)});
            }
        }
    }
}

} // namespace

std::vector<FacePlace> placesOn(const Face& face, const TrimRegion& region, const CellGrid& grid,
                                std::span<const double> shares, const std::vector<bool>& wanted) {
    std::vector<FacePlace> places;
    std::vector<bool> isCut(grid.cells());
    for (const Trim& trim : face.trims()) {
        std::vector<double> ts = parametersIn(
            breaksAcrossGrid(*trim.curve, trim.range, grid.breaks[U], grid.breaks[V]), shares, 4);
        ts.push_back(trim.range.to);
        for (const double t : ts) {
            const Vec2 uv = trim.curve->evaluate(t).value;
            places.push_back({.uv = uv, .cell = grid.cellAt(uv), .trim = &trim, .t = t});
            isCut[places.back().cell] = true;
        }
    }
    if (const auto* abc = dynamic_cast<const AbcSurface*>(face.surface.get())) {
        for (const AbcSide& side : abc->sides()) {
            addStripePlaces(side, region, grid, shares, places);
        }
    }

    std::erase_if(places, [&](const FacePlace& place) { return !wanted[place.cell]; });

    constexpr int fewestSpans = 6;

    const std::vector<double> along = parametersIn(grid.breaks[V], shares, fewestSpans);
    Vec2 uv;
    for (const double t : parametersIn(grid.breaks[U], shares, fewestSpans)) {
        uv[U] = t;
        bool inside = false;
        bool mayChange = true;
        for (const double s : along) {
            uv[V] = s;
            const int cell = grid.cellAt(uv);
            if (!wanted[cell]) {
                mayChange = true;
                continue;
            }
            if (mayChange || isCut[cell]) {
                inside = region.contains(uv);
            }
            mayChange = isCut[cell];
            places.push_back({.uv = uv, .cell = cell, .outside = !inside});
        }
    }
    return places;
}

std::vector<FacePlace> placesInDetails(const Face& face, const TrimRegion& region) {
    const auto* abc = dynamic_cast<const AbcSurface*>(face.surface.get());
    if (abc == nullptr) {
        return {};
    }
    std::vector<FacePlace> places;
    for (const Trim& trim : face.trims()) {
        for (const double t : subdivided(abc->breaksAlong(*trim.curve, trim.range), 2)) {
            places.push_back({.uv = trim.curve->evaluate(t).value, .trim = &trim, .t = t});
        }
    }
    const Box2 box = trimBounds(face);
    const auto add = [&](const Vec2& uv) {
        if (box.contains(uv) && region.contains(uv)) {
            places.push_back({uv});
        }
    };
    std::vector<Vec2> corners;
    for (const AbcSide& side : abc->sides()) {
        const Interval length{0, side.kappa.length()};
        for (const double x : breaksWithin(side.levels(), length)) {
            for (const double depth : {0.2, 0.5, 0.75}) {
                add(side.kappa.sideAt(x).value +
                    depth * side.width() * turnedLeft(side.kappa.axis()));
            }
        }
        for (const double x : {length.from, length.to}) {
            const Vec2 corner = side.kappa.sideAt(x).value;
            if (std::ranges::none_of(corners, [&](const Vec2& other) {
                    return (other - corner).norm() < 1e-3 * side.width();
                })) {
                corners.push_back(corner);
                // A spiral, whose turns fall between each other.
                constexpr int steps = 300;
                for (int i = 0; i < steps; ++i) {
                    const double angle = i * 2 * pi / std::numbers::phi;
                    add(corner + side.width() * square(ratio(i + 20, steps + 20)) *
                                     Vec2(std::cos(angle), std::sin(angle)));
                }
            }
        }
    }
    return places;
}

} // namespace selvage
