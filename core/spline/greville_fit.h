#pragma once

#include "core/spline/nurbs_curve.h"

#include <functional>

namespace selvage {

/// Finds the spline over a clamped, continuous basis that has given values at its Greville points.
class GrevilleInterpolator {
public:
    explicit GrevilleInterpolator(const Basis& basis);

    const std::vector<double>& nodes() const { return nodes_; }

    /// Turns the values at the nodes, which lie `stride` apart from `first`, into coefficients.
    void solve(std::span<Vec4> values, int first = 0, int stride = 1) const;

private:
    int degree_;
    std::vector<double> nodes_;
    /// Banded LU factors: entry (i, j) is at (i, j - i + degree).
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> factors_;
};

/// Turns a grid of values at the Greville points of two bases into a net in the same order.
void interpolateGrid(const GrevilleInterpolator& u, const GrevilleInterpolator& v,
                     std::span<Vec4> values);

/// Halves the marked spans, and those that would be far longer than a halved neighbour:
/// interpolation is unstable where the spacing jumps.
Basis bisected(const Basis& basis, std::vector<bool> marked);

template <int Dim>
struct CurveToFit {
    std::function<Vec<Dim>(double t)> point;
    /// Whether `fitted` may stand for `exact`.
    std::function<bool(const Vec<Dim>& fitted, const Vec<Dim>& exact)> isClose;
    /// Parameters that are checked besides some in each span, so that no detail is missed.
    std::vector<double> probes;
};

/// Interpolates over `basis`, halving spans until the spline is close or has a thousand of them.
template <int Dim>
NurbsCurve<Dim> fitAdaptively(const CurveToFit<Dim>& curve, Basis basis);

} // namespace selvage
