#pragma once

#include "core/abc/reparametrisation.h"
#include "core/spline/polynomial_surface.h"

namespace selvage {

/// What one side's ribbon is made from.
struct RibbonInput {
    const BorderPiece* piece;
    const Reparametrisation* kappa;
    const Surface* base;
    double width;
    /// `OutlineIndex::depth` of the face.
    std::function<double(const Vec2& uv, double reach)> depth;
    /// The derivative by q at the side's start and end, before it is turned into the neighbour's
    /// tangent plane. Ribbons that take these from one Jacobian at their common corner satisfy
    /// condition (1.14) of Martin & Reif.
    std::array<std::optional<Vec3>, 2> cornerSlopes;
    /// Set where the base has not been fitted to this side: the factor on its slope, by p.
    std::function<double(double)> tension;
    /// Whether the base may be smoother than its parameters, as a rational circle is.
    bool roughParameters = false;
    /// Whether its departure from the base dies away across the stripe.
    bool fades = true;
};

/// The ribbon r(p, q), a spline along the side and a quintic across it, for |q| up to the width.
/// At q = 0 it has the neighbour's position, tangent plane and curvature to round-off, as far as
/// the side's continuity asks. All that this leaves free follows the base, so that blending the
/// two shows no frame.
PolynomialSurface buildRibbon(const RibbonInput& input);

} // namespace selvage
