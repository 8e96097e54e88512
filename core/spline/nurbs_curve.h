#pragma once

#include "core/spline/control_points.h"
#include "core/spline/polynomial_curve.h"

namespace selvage {

template <int Dim>
class NurbsCurve final : public Curve<Dim> {
public:
    /// Throws an Error if the control points do not suit the basis.
    NurbsCurve(Basis basis, ControlPoints<Dim> control);

    static NurbsCurve line(const Vec<Dim>& from, const Vec<Dim>& to);

    CurveJet<Dim> evaluate(double t) const override;
    const std::vector<double>& breaks() const override { return basis_.breaks(); }

    const Basis& basis() const { return basis_; }
    const ControlPoints<Dim>& control() const { return control_; }

    /// The stretch over `range`, clamped, with the same parameters.
    NurbsCurve part(Interval range) const;

private:
    Basis basis_;
    ControlPoints<Dim> control_;
    PolynomialCurve pieces_;
};

extern template class NurbsCurve<2>;
extern template class NurbsCurve<3>;
using NurbsCurve2 = NurbsCurve<2>;
using NurbsCurve3 = NurbsCurve<3>;

} // namespace selvage
