#include "core/abc/abc_fill.h"

#include "core/fill/folds.h"

namespace selvage {

Filling abcFill(std::span<const Neighbour> neighbours, const AbcOptions& options,
                BaseDesign design) {
    if (options.weights == Weights::Plain) {
        // Its ribbons reach the whole surface, and could not follow a base with a border layer.
        if (!design.guides.empty()) {
            fail("plain weights take no guides");
        }
        design.edition = Edition::First;
    }
    const MembraneMaker blended = [&](const Border& border, const FlatBorder& flat, FillBase base) {
        const Blend blend{&border,           &flat,   &base.surface,
                          base.ribbonWidths, options, design.edition};
        std::vector<AbcSide> sides = buildSides(blend);
        Membrane membrane;
        for (const AbcSide& side : sides) {
            membrane.sides.push_back(side.kappa.side());
        }
        membrane.surface = std::make_shared<const AbcSurface>(
            std::move(base.surface), std::move(sides),
            std::make_shared<const NurbsSurface>(base.cage.surface()));
        requireUnfolded(*membrane.surface, flat, blend.widths, flat.outline.breadth());
        return membrane;
    };
    return spanHole(neighbours, design, blended);
}

} // namespace selvage
