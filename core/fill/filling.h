#pragma once

#include "core/fill/base.h"
#include "core/fill/bulge.h"
#include "core/fill/corners.h"

namespace selvage {

/// A face that closes a hole. Its trim i shares the edge of neighbour i.
struct Filling {
    Face face;
    std::vector<Disagreement> corners;
    Sculpt sculpt; ///< The one given, or else the net that the base has, with no offsets.
    std::vector<RibbonHandles> ribbons;
    std::vector<double> widths; ///< How far inward each side is felt, in mm.
    std::optional<Bulge> bulge; ///< A draft has none.
};

/// A surface, and for each piece of the border its curve in the domain.
struct Membrane {
    std::shared_ptr<const Surface> surface;
    std::vector<NurbsCurve2> sides;
};

/// Makes a membrane from a fitted base. It throws a PlacedError if the result would fold.
using MembraneMaker = std::function<Membrane(const Border&, const FlatBorder&, FillBase base)>;

/// Lays the hole out in the plane in one way after another, until `make` succeeds.
/// `neighbours` go round each loop in order, the outer loop first, with the hole on their left.
/// `fineness` multiplies the base's cells each way. Throws a PlacedError if the border is open or
/// no layout works.
Filling spanHole(std::span<const Neighbour> neighbours, const BaseDesign& design,
                 const MembraneMaker& make, int fineness = 1);

/// The base alone, with cells small enough to come within `tolerance` of the neighbours.
/// Throws a PlacedError if that is out of reach.
Filling fittedFill(std::span<const Neighbour> neighbours, double tolerance, BaseDesign design = {});

} // namespace selvage
