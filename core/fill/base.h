#pragma once

#include "core/fill/guides.h"
#include "core/fill/shaping.h"

namespace selvage {

/// What decides a fill's base, besides its border.
struct BaseDesign {
    Edition edition = latestEdition;
    std::optional<Sculpt> sculpt;
    FillGuides guides; ///< The first edition takes none.
    /// If set, it gives another shape in place of the fair one, on the same grid or a subdivision.
    std::function<GridSpline(const Border&, const FlatBorder&, const GridSpline&)> reshape;
};

/// A spline over a box round a flat border, which nearly meets the neighbours inside the box.
struct FillBase {
    NurbsSurface surface;
    /// The net that a designer drags. It is coarser, and its surface is only roughly the same.
    GridSpline cage;
    std::vector<RibbonHandles> ribbons;
    /// For each piece of the border:
    std::vector<double> blendWidths;  ///< How far inward the neighbour is felt.
    std::vector<double> ribbonWidths; ///< How wide a ribbon suits what is left.
};

/// About 64 cells over a box round the border, which is centred on the origin.
BaseSpans spansFor(const FlatBorder& flat);

/// `sculpt` stands for that of the design, and gives the cage's cells.
FillBase fillBase(const Border& border, const FlatBorder& flat, const Sculpt& sculpt,
                  const BaseDesign& design);

} // namespace selvage
