#pragma once

#include "core/spline/least_squares.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// Linear least squares for the control points of a polynomial surface over given bases.
class NetFit {
public:
    explicit NetFit(std::array<Basis, 2> bases);

    /// That the derivative of these orders at `uv` be `value`.
    void ask(const Vec2& uv, const Vec3& value, double weight = 1, std::array<int, 2> orders = {});
    /// Adds `weight` times the mean of the squared second derivatives, by lengths in which the
    /// domain is as long as `sizes`.
    void askFair(double weight, const Vec2& sizes);
    std::vector<Vec3> solve();

private:
    std::array<Basis, 2> bases_;
    /// For each first control point, the normal equations of the cell on which it is first.
    std::vector<std::pair<Eigen::MatrixXd, Eigen::MatrixXd>> cells_;
    Eigen::VectorXd factors_;
};

} // namespace selvage
