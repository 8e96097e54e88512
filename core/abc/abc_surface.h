#pragma once

#include "core/abc/reparametrisation.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

struct AbcSide {
    Reparametrisation kappa;
    PolynomialSurface ribbon;

    /// How far the ribbon reaches from its side.
    double width() const { return ribbon.range(V).to; }
};

/// A surface with accurate boundary control (Martin & Reif, "Trimmed Spline Surfaces with Accurate
/// Boundary Control"): a weighted mean of a base and of one reparametrised ribbon for each side.
///
/// A ribbon's weight, against the base's, is cutOff / remoteness. Remoteness vanishes to fourth
/// order on the side and nowhere else, also past a flat or re-entrant corner; the cut-off ends the
/// ribbon's reach. shaders/abc.glsl is the same formula in floats.
class AbcSurface final : public Surface {
public:
    /// The base's weight; it sets the blend's halfway point near the middle of the stripe.
    static constexpr double baseWeight = 4;

    AbcSurface(NurbsSurface base, std::vector<AbcSide> sides)
        : base_(std::move(base)), sides_(std::move(sides)) {}

    SurfaceJet evaluate(const Vec2& uv) const override;
    const std::vector<double>& breaks(Direction direction) const override {
        return base_.breaks(direction);
    }
    int degree(Direction direction) const override { return base_.degree(direction); }

    const NurbsSurface& base() const { return base_; }
    const std::vector<AbcSide>& sides() const { return sides_; }

private:
    NurbsSurface base_;
    std::vector<AbcSide> sides_;
};

} // namespace selvage
