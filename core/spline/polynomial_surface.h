#pragma once

#include "core/spline/surface.h"

#include <array>

namespace selvage {

/// A piecewise polynomial or rational surface, each cell in powers of parameters that run from -1
/// to 1 over it. This is the form in which the CPU and the shaders evaluate surfaces: Horner's
/// rule needs no storage that grows with the degree. Outside the domain the outer cells continue.
class PolynomialSurface final : public Surface {
public:
    struct Axis {
        std::vector<double> breaks;
        int degree = 0;

        int spans() const { return count(breaks) - 1; }
    };

    /// `coefficients` is ordered by span in u, span in v, power of u and power of v. They are
    /// homogeneous if `rational`; otherwise their fourth component is ignored.
    PolynomialSurface(Axis u, Axis v, std::vector<Vec4> coefficients, bool rational);

    SurfaceJet evaluate(const Vec2& uv) const override;
    void evaluatePoints(std::span<const Vec2> uvs, std::span<OrientedPoint> out) const override;
    const std::vector<double>& breaks(Direction direction) const override {
        return axes_[direction].breaks;
    }
    int degree(Direction direction) const override { return axes_[direction].degree; }

    const Axis& axis(Direction direction) const { return axes_[direction]; }
    const std::vector<Vec4>& coefficients() const { return coefficients_; }
    bool rational() const { return rational_; }

private:
    std::array<Axis, 2> axes_;
    std::vector<Vec4> coefficients_;
    bool rational_;
};

} // namespace selvage
