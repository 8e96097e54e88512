#pragma once

#include "core/spline/basis.h"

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

    /// One row for each B-spline.
    Eigen::MatrixXd operator()(Eigen::MatrixXd coefficients) const;

private:
    struct Row {
        int first;
        std::vector<double> shares;
    };

    void addStage(const Basis& from, const Basis& to);

    std::vector<std::vector<Row>> stages_;
};

} // namespace selvage
