#pragma once

#include "core/abc/reparametrisation.h"
#include "core/abc/weights.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

struct AbcSide {
    Reparametrisation kappa;
    PolynomialSurface ribbon;
    SideWeight weight;

    /// How far the ribbon reaches from its side.
    double width() const { return ribbon.range(V).to; }
    /// The values of x along whose straight level sets the side's formula changes, ascending.
    std::vector<double> levels() const;
};

/// A surface with accurate boundary control (Martin & Reif, "Trimmed Spline Surfaces with Accurate
/// Boundary Control"): a weighted mean of a base and of one reparametrised ribbon for each side.
/// shaders/abc.glsl is the same formula in floats.
class AbcSurface final : public Surface {
public:
    /// The base's weight; it sets the blend's halfway point near the middle of the stripe.
    static constexpr double baseWeight = 4;

    AbcSurface(NurbsSurface base, std::vector<AbcSide> sides,
               std::shared_ptr<const NurbsSurface> cage = nullptr);

    SurfaceJet evaluate(const Vec2& uv) const override;
    /// The base's, cut further where a stripe is much narrower than its spans.
    const std::vector<double>& breaks(Direction direction) const override {
        return breaks_[direction];
    }
    int degree(Direction direction) const override { return std::max(5, base_.degree(direction)); }
    std::vector<double> breaksAlong(const Curve2& curve, Interval range) const override;

    /// The factor of the base in the mean.
    ScalarJet baseShare(const Vec2& uv) const;

    const NurbsSurface& base() const { return base_; }
    /// The net that shapes the base: its own, or a coarser one over the same domain.
    const NurbsSurface& cage() const { return cage_ ? *cage_ : base_; }
    const std::vector<AbcSide>& sides() const { return sides_; }

private:
    NurbsSurface base_;
    std::vector<AbcSide> sides_;
    std::shared_ptr<const NurbsSurface> cage_;
    std::array<std::vector<double>, 2> breaks_;
};

} // namespace selvage
