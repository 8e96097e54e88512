#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

// Changes of basis that keep the shape and the parameters. Results are clamped.

/// The basis over `range` with `added` knots as well, its degree raised by `raise`.
Basis refinedBasis(const Basis& basis, Interval range, std::span<const double> added = {},
                   int raise = 0);

/// The coefficients over `finer`, which must hold all splines of `basis` within its own domain
/// (the Oslo algorithm, and Cohen, Lyche & Schumaker's raising of the degree).
class BasisChange {
public:
    BasisChange(const Basis& basis, const Basis& finer);

    std::vector<Vec4> operator()(std::vector<Vec4> points) const;

private:
    struct Row {
        int first;
        std::vector<double> shares;
    };

    void addStage(const Basis& from, const Basis& to);

    std::vector<std::vector<Row>> stages_;
};

template <int Dim>
NurbsCurve<Dim> overBasis(const NurbsCurve<Dim>& curve, const Basis& finer) {
    return {finer, ControlPoints<Dim>::fromHomogeneous(
                       BasisChange(curve.basis(), finer)(curve.control().homogeneous()),
                       curve.control().rational())};
}

/// Replaces each line of homogeneous points that runs in `direction` by one over `basis`.
NurbsSurface withLinesChanged(const NurbsSurface& surface, Direction direction, const Basis& basis,
                              const std::function<std::vector<Vec4>(std::vector<Vec4>)>& change);

NurbsSurface overBasis(const NurbsSurface& surface, Direction direction, const Basis& finer);

} // namespace selvage
