#pragma once

#include "core/abc/reparametrisation.h"
#include "core/spline/polynomial_surface.h"

namespace selvage {

/// What one side's ribbon is made from.
struct RibbonInput {
    const BorderPiece* piece;
    const Reparametrisation* kappa;
    const Surface* base;
    const Polygon* outline;
    double width;
    /// The derivative by q at the side's start and end. Ribbons that take these from one Jacobian
    /// at their common corner satisfy condition (1.14) of Martin & Reif.
    std::array<Vec3, 2> cornerSlopes;
};

/// The ribbon r(p, q), a spline along the side and a quintic across it, for |q| up to the width.
/// At q = 0 it has the neighbour's position, tangent plane and curvature to round-off, as far as
/// the side's continuity asks. All that this leaves free follows the base, so that blending the
/// two shows no frame.
PolynomialSurface buildRibbon(const RibbonInput& input);

} // namespace selvage
