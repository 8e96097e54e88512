#pragma once

#include "core/base/linear.h"

namespace selvage {

/// A linear least-squares problem, kept as its normal equations, for several right-hand sides.
class LeastSquares {
public:
    using Row = Eigen::Ref<const Eigen::VectorXd>;

    /// No term may involve two unknowns whose indices differ by `band` or more.
    LeastSquares(int unknowns, int channels, int band = std::numeric_limits<int>::max());

    /// Asks that the sum of `factors[k] * unknown[first + k]` be `target`.
    void add(int first, const Row& factors, const Row& target, double weight);

    /// Unknowns in runs of `run` consecutive ones, `stride` apart: those of a cell of a net.
    struct Block {
        int first;
        int run;
        int stride;
    };

    /// Adds x' * form * x - 2 x' * pull to the sum, where x holds the block's unknowns. Only the
    /// lower triangle of `form` is read.
    void addQuadratic(Block block, const Eigen::Ref<const Eigen::MatrixXd>& form,
                      const Eigen::Ref<const Eigen::MatrixXd>& pull);

    /// One row for each unknown. Throws an Error if the problem does not determine them.
    Eigen::MatrixXd solve() const;

private:
    Eigen::MatrixXd normal_; ///< Column j holds the entries from the diagonal down.
    Eigen::MatrixXd right_;
};

} // namespace selvage
