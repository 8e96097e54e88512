#include "core/fill/fair_shape.h"

#include "core/fill/corners.h"
#include "core/fill/even_bending.h"
#include "core/fill/side_graph.h"

#include <ranges>

namespace selvage {
namespace {

/// Beyond this angle from the chord, an arc would grow without bound.
constexpr double widestArc = 2;

std::vector<Wish> positionWishes(const FlatBorder& flat, const Grid& grid, const Vec3& origin,
                                 double weight) {
    std::vector<Wish> wishes;
    forEachSample(flat, [&](int, const FlatSample& sample, double length) {
        wishes.push_back({sample.uv, sample.inward, 0, sample.border.point - origin,
                          weight * length / grid.cell});
    });
    return wishes;
}

/// The derivative with which a circular arc over `chord` leaves the border along the neighbour.
Vec3 arcSlope(const Vec3& chord, const BorderPoint& border) {
    const Vec3 along = border.tangent.normalized();
    const double angle =
        std::clamp(angleBetween(chord - chord.dot(along) * along, border.shape.normal.cross(along)),
                   1e-9, widestArc);
    return turnedSlope(chord, border, angle / std::sin(angle));
}

/// A layout knows only the border, so its slopes may be far too long or short for the way across.
/// This takes their lengths from a plate over the border. Near a corner the next side fixes them.
void suitSlopesToSpan(FlatBorder& flat, const Grid& grid) {
    const GridSpline plate =
        GridFit(grid, flat.outline,
                positionWishes(flat, grid, flat.sides[0].samples[0].border.point, 1e5),
                Stiffness(0, 0, 1, 0))
            .solve();
    std::vector<Vec2> corners;
    for (const FlatSide& side : flat.sides) {
        if (!meetSmoothly(flat.sides[side.previous], side)) {
            corners.push_back(side.samples.front().uv);
        }
    }
    const double reach = flat.outline.breadth() / 2;
    for (FlatSide& side : flat.sides) {
        for (FlatSample& sample : side.samples) {
            if (side.continuity == Continuity::G0) {
                break;
            }
            double share = 1;
            for (const Vec2& corner : corners) {
                share *= -std::expm1(-(sample.uv - corner).squaredNorm() / square(reach));
            }
            const Vec3 arc =
                arcSlope(plate.evaluate(sample.uv).first(sample.inward), sample.border);
            sample.slope = turnedSlope((1 - share) * sample.slope + share * arc, sample.border, 1);
        }
    }
}

} // namespace

Vec3 borderWeights(double width) {
    return {3e5 / std::pow(width, 5), 1e4 / std::pow(width, 3), 2e3 / width};
}

double ribbonWidthOn(const Grid& grid, const Outline& outline) {
    return std::min(2 * grid.cell, outline.breadth() / 2);
}

GridSpline fairShape(const Border& border, const FlatBorder& flat, const Grid& grid,
                     std::span<const Wish> guides) {
    const auto [lowest, highest] =
        std::ranges::minmax(flat.sides | std::views::transform(&FlatSide::continuity));
    FlatBorder dense = resampled(border, flat, grid.cell / 4);
    if (highest > Continuity::G0) {
        suitSlopesToSpan(dense, grid);
    }

    const Vec3 origin = flat.sides[0].samples[0].border.point;
    const Vec3 weights = borderWeights(ribbonWidthOn(grid, flat.outline) / grid.cell);
    std::vector<Wish> wishes;
    for (const Wish& guide : guides) {
        wishes.emplace_back(guide).target -= origin;
    }
    std::ranges::move(positionWishes(dense, grid, origin, weights[0]), std::back_inserter(wishes));
    std::vector<Vec3> tensions(wishes.size(), Vec3::Zero());
    forEachSample(dense, [&](int piece, const FlatSample& sample, double length) {
        if (const FlatSide& side = dense.sides[piece]; side.order() > 0) {
            wishes.push_back(
                {sample.uv, sample.inward, 1, sample.slope, weights[1] * length / grid.cell});
            const bool plain = side.steered || border[piece].neighbour().style.tension == 1;
            tensions.emplace_back((plain ? 0 : tensionProfile(border, dense, piece)(sample.p) - 1) *
                                  sample.slope);
        }
    });

    const CornerTrust trust(flat, 2 * grid.cell);
    for (Wish& wish : std::span(wishes).subspan(guides.size())) {
        wish.weight *= trust.at(wish.uv);
    }

    // Third derivatives alone do not keep the surface from swinging out along a G0 side, and second
    // ones alone let it ring from cell to cell.
    const double loose = lowest == Continuity::G0 ? square(grid.cell / flat.outline.breadth()) : 0;
    const Stiffness stiffness(0, 0, highest == Continuity::G0 ? 1 : loose, 1);
    const GridFit fit(grid, flat.outline, std::move(wishes), stiffness);
    GridSpline shape = fit.solve();
    if (highest > Continuity::G0) {
        shape = evenlyBent(fit, std::move(shape));
    }
    // Tension comes last, since evening out the curvature would undo it.
    if (std::ranges::any_of(tensions, [](const Vec3& change) { return !change.isZero(0); })) {
        shape += fit.solve(tensions);
    }
    return shape += origin;
}

} // namespace selvage
