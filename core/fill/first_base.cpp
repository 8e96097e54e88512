#include "core/fill/first_base.h"

#include "core/fill/corners.h"
#include "core/fill/grid_fit.h"

namespace selvage {
namespace {

/// Slope and bend count for less near corners at which the sides disagree.
double trustAt(const Vec2& uv, std::span<const std::pair<Vec2, double>> doubts, double cell) {
    double doubt = 0;
    for (const auto& [corner, share] : doubts) {
        doubt =
            std::max(doubt, share * std::exp(-0.5 * (uv - corner).squaredNorm() / square(cell)));
    }
    return 1 / (1 + 1000 * doubt);
}

} // namespace

GridSpline firstEditionBase(const Border& border, FlatBorder flat, const Grid& grid) {
    std::vector<std::pair<Vec2, double>> doubts;
    for (int piece = 0; piece < count(border); ++piece) {
        FlatSide& side = flat.sides[piece];
        const Disagreement corner = disagreementAt(flat.sides[side.previous], side);
        if (const double squared = square(corner.angle + grid.cell * corner.curvature);
            squared > 1e-14) {
            doubts.emplace_back(side.samples.front().uv, squared / (squared + square(1e-2)));
        }
        const auto tension = tensionProfile(border, flat, piece);
        for (FlatSample& sample : side.samples) {
            sample.slope *= side.steered ? 1 : tension(sample.p);
            sample.bend *= square(tension(sample.p));
        }
    }
    const Vec3 origin = flat.sides[0].samples[0].border.point;
    std::vector<Wish> wishes;
    forEachSample(flat, [&](int piece, const FlatSample& sample, double length) {
        const double trust = trustAt(sample.uv, doubts, grid.cell);
        const std::array<Vec3, 3> targets{sample.border.point - origin, sample.slope, sample.bend};
        const std::array weights{1e6, 3e4 * trust, 3e3 * trust};
        for (int order = 0; order <= flat.sides[piece].order(); ++order) {
            wishes.push_back({sample.uv, sample.inward, order, targets[order],
                              weights[order] * length / grid.cell});
        }
    });
    const auto [lowest, highest] =
        std::ranges::minmax_element(flat.sides, {}, &FlatSide::continuity);
    const double loose =
        lowest->continuity == Continuity::G0 ? square(grid.cell / flat.outline.breadth()) : 0;
    const Stiffness stiffness =
        highest->continuity == Continuity::G2 ? Stiffness(0, 0, loose, 1) : Stiffness(0, 0, 1, 0);
    GridSpline base = GridFit(grid, flat.outline, std::move(wishes), stiffness).solve();
    return base += origin;
}

} // namespace selvage
