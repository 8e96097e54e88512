#include "core/fill/base.h"

#include "core/fill/border_layer.h"
#include "core/fill/fair_shape.h"
#include "core/fill/first_base.h"

namespace selvage {
namespace {

constexpr double wantedCells = 64;
/// A shape is fitted on at most so many cells inside the border. A thin, bent hole needs a finer
/// grid for that than its cage's; guides need more.
constexpr double shapeCells = 120;
constexpr double guidedShapeCells = 400;

/// Half the size of a box about the origin that holds the border.
Vec2 reachOf(const FlatBorder& flat) {
    Vec2 reach = Vec2::Zero();
    forEachSample(flat, [&](int, const FlatSample& sample, double) {
        reach = reach.cwiseMax(1.02 * sample.uv.cwiseAbs());
    });
    return reach;
}

bool isSteered(const FlatBorder& flat) {
    return std::ranges::any_of(flat.sides, &FlatSide::steered);
}

GridSpline sculpted(const GridSpline& spline, const Sculpt& sculpt) {
    GridSpline refined = spline.subdivided(sculpt.refinements);
    return sculpt.offsets.empty() ? refined : refined += GridSpline{refined.grid, sculpt.offsets};
}

/// A spline on a coarser grid that lies close to `shape` within the outline.
GridSpline coarseLikeness(const GridSpline& shape, const Grid& grid, const Outline& outline) {
    const OutlineIndex index(outline);
    const Vec3 origin = shape.evaluate(outline.loops[0][0]).value;
    std::vector<Wish> wishes;
    for (int cell = 0; cell < shape.grid.cellCount(); ++cell) {
        const Vec2 uv = shape.grid.uvOf({cell, {0.5, 0.5}});
        if (index.depth(uv, shape.grid.cell) > -shape.grid.cell) {
            wishes.push_back({uv, Vec2::Zero(), 0, shape.evaluate(uv).value - origin, 100});
        }
    }
    GridSpline likeness = GridFit(grid, outline, std::move(wishes), Stiffness(0, 0, 1, 0)).solve();
    return likeness += origin;
}

FillBase firstEdition(const Border& border, const FlatBorder& flat, const Grid& grid,
                      const Sculpt& sculpt, const BaseDesign& design) {
    GridSpline base = firstEditionBase(border, flat, grid);
    FlatBorder steered = flat;
    std::vector<RibbonHandles> ribbons = steerFreeSides(border, steered, base);
    base = sculpted(isSteered(steered) ? firstEditionBase(border, steered, grid) : base, sculpt);
    if (design.reshape) {
        base = design.reshape(border, flat, base);
    }
    std::vector<double> widths;
    for (const BorderPiece& piece : border) {
        widths.push_back(std::min(piece.neighbour().style.width.value_or(defaultBlendWidth(flat)),
                                  4 * flat.outline.breadth()));
    }
    return {base.surface(), base, std::move(ribbons), widths, widths};
}

FillBase secondEdition(const Border& border, const FlatBorder& flat, const Grid& grid,
                       const Sculpt& sculpt, const BaseDesign& design) {
    const int levels =
        levelsWithin(grid, flat.outline, design.guides.empty() ? shapeCells : guidedShapeCells);
    GridSpline shape = fairShape(border, flat, grid.finer(levels));
    FlatBorder steered = flat;
    std::vector<RibbonHandles> ribbons = steerFreeSides(border, steered, shape);
    const std::vector<Wish> guides = design.guides.empty()
                                         ? std::vector<Wish>()
                                         : guideWishes(design.guides, shape, flat.outline);
    if (isSteered(steered) || !guides.empty()) {
        shape = fairShape(border, steered, shape.grid, guides);
    }
    const GridSpline cage =
        sculpted(levels == 0 ? shape : coarseLikeness(shape, grid, flat.outline), sculpt);
    if (design.reshape) {
        shape = design.reshape(border, flat, shape);
    }
    auto [base, layerWidths, ribbonWidths] = withBorderLayer(border, flat, shape, guides);
    if (!sculpt.offsets.empty()) {
        // A grid finer than the cage's takes the offsets back at the border without ringing.
        const Grid finer = grid.finer(
            std::max(sculpt.refinements, levelsWithin(grid, flat.outline, 4 * shapeCells)));
        base += heldAtBorder({cage.grid, sculpt.offsets},
                             finer.cell < base.grid.cell ? finer : base.grid, border, flat, guides);
        for (double& width : ribbonWidths) {
            width = std::min(width, ribbonWidthOn(base.grid, flat.outline));
        }
    }
    return {base.surface(), cage, std::move(ribbons), layerWidths, ribbonWidths};
}

} // namespace

BaseSpans spansFor(const FlatBorder& flat) {
    const Vec2 reach = reachOf(flat);
    const int longSpans =
        std::min(24, roundUp(std::sqrt(wantedCells * reach.maxCoeff() / reach.minCoeff()) - 0.37));
    const Vec2 spans = longSpans * reach / reach.maxCoeff();
    return {roundUp(spans.x() - 1e-6), roundUp(spans.y() - 1e-6)};
}

FillBase fillBase(const Border& border, const FlatBorder& flat, const Sculpt& sculpt,
                  const BaseDesign& design) {
    const Vec2 spans(sculpt.spans[U], sculpt.spans[V]);
    const Grid grid{sculpt.spans, 2 * reachOf(flat).cwiseQuotient(spans).maxCoeff()};
    return (design.edition == Edition::First ? firstEdition : secondEdition)(border, flat, grid,
                                                                             sculpt, design);
}

} // namespace selvage
