#pragma once

#include "core/spline/nurbs_curve.h"

namespace selvage {

/// Relates the angle along a circle to the parameter of its NURBS form, which is made of equal
/// rational quadratic arcs of at most a quarter turn. The two agree where the arcs meet.
class ArcParameter {
public:
    /// In radians, ascending.
    explicit ArcParameter(Interval angles);

    const std::vector<double>& breaks() const { return breaks_; }

    /// The parameter at an angle, with its first two derivatives, by the formula of one arc.
    CurveJet<1> at(double angle, int arc) const;

    /// The curve centre + x cos(angle) + y sin(angle), exactly.
    NurbsCurve3 curve(const Vec3& centre, const Vec3& x, const Vec3& y) const;

private:
    std::vector<double> breaks_;
};

} // namespace selvage
