#include "core/abc/abc_fill.h"

#include "core/fill/folds.h"

namespace selvage {

Filling abcFill(std::span<const Neighbour> neighbours, const AbcOptions& options,
                const std::optional<Sculpt>& sculpt, const BaseChange& change) {
    const MembraneMaker blended = [&](const Border& border, const FlatBorder& flat,
                                      NurbsSurface base) {
        if (change) {
            base = change(border, flat, base);
        }
        const double breadth = flat.outline.breadth();
        Blend blend{&border, &flat, &base, {}, options};
        for (const BorderPiece& piece : border) {
            blend.widths.push_back(std::min(
                piece.neighbour().style.width.value_or(defaultBlendWidth(flat)), 4 * breadth));
        }
        std::vector<AbcSide> sides = buildSides(blend);
        Membrane membrane;
        for (const AbcSide& side : sides) {
            membrane.sides.push_back(side.kappa.side());
        }
        membrane.surface = std::make_shared<const AbcSurface>(std::move(base), std::move(sides));
        requireUnfolded(*membrane.surface, flat, blend.widths, breadth);
        return membrane;
    };
    return spanHole(neighbours, sculpt, blended);
}

} // namespace selvage
