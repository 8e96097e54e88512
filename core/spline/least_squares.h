#pragma once

#include "core/base/linear.h"

namespace selvage {

/// A linear least-squares problem, kept as its normal equations, for several right-hand sides.
class LeastSquares {
public:
    using Row = Eigen::Ref<const Eigen::VectorXd>;
    using Indices = Eigen::Ref<const Eigen::VectorXi>;

    LeastSquares(int unknowns, int channels);

    /// Asks that the sum of `factors[k] * unknown[indices[k]]` be `target`. Indices ascend.
    void add(const Indices& indices, const Row& factors, const Row& target, double weight);
    /// The same, for consecutive unknowns from `first`.
    void add(int first, const Row& factors, const Row& target, double weight);

    /// Adds x' * form * x to the sum, where x holds the unknowns at `indices`.
    void addEnergy(const Indices& indices, const Eigen::MatrixXd& form);

    /// One row for each unknown. Throws an Error if the problem does not determine them.
    Eigen::MatrixXd solve() const;

private:
    Eigen::MatrixXd normal_; ///< Only the lower triangle is filled.
    Eigen::MatrixXd right_;
};

} // namespace selvage
