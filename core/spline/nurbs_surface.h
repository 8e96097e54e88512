#pragma once

#include "core/spline/basis.h"
#include "core/spline/control_points.h"
#include "core/spline/polynomial_surface.h"

namespace selvage {

class NurbsSurface final : public Surface {
public:
    /// Point (i, j) of the net, with i along u, is `control.points[i * v.size() + j]`.
    /// Throws an Error if the control points do not suit the bases.
    NurbsSurface(Basis u, Basis v, ControlPoints<3> control);

    SurfaceJet evaluate(const Vec2& uv) const override { return pieces_.evaluate(uv); }
    void evaluatePoints(std::span<const Vec2> uvs, std::span<OrientedPoint> out) const override {
        pieces_.evaluatePoints(uvs, out);
    }
    const std::vector<double>& breaks(Direction direction) const override {
        return bases_[direction].breaks();
    }
    int degree(Direction direction) const override { return bases_[direction].degree(); }

    const Basis& basis(Direction direction) const { return bases_[direction]; }
    const ControlPoints<3>& control() const { return control_; }
    int index(int i, int j) const { return i * bases_[V].size() + j; }
    const Vec3& point(int i, int j) const { return control_.points[index(i, j)]; }
    /// The denominator; 1 where it is not rational.
    double weightAt(const Vec2& uv) const;

    const PolynomialSurface& pieces() const { return pieces_; }

    NurbsSurface withPoints(std::vector<Vec3> points) const;

private:
    std::array<Basis, 2> bases_;
    ControlPoints<3> control_;
    PolynomialSurface pieces_;
};

} // namespace selvage
