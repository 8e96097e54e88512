#include "core/spline/least_squares.h"

#include "core/base/error.h"

#include <Eigen/Cholesky>

namespace selvage {

LeastSquares::LeastSquares(int unknowns, int channels)
    : normal_(Eigen::MatrixXd::Zero(unknowns, unknowns)),
      right_(Eigen::MatrixXd::Zero(unknowns, channels)) {}

void LeastSquares::add(const Indices& indices, const Row& factors, const Row& target,
                       double weight) {
    for (int a = 0; a < factors.size(); ++a) {
        const double scaled = weight * factors[a];
        for (int b = a; b < factors.size(); ++b) {
            normal_(indices[b], indices[a]) += scaled * factors[b];
        }
        for (int c = 0; c < target.size(); ++c) {
            right_(indices[a], c) += scaled * target[c];
        }
    }
}

void LeastSquares::add(int first, const Row& factors, const Row& target, double weight) {
    const int size = count(factors);
    add(Eigen::VectorXi::LinSpaced(size, first, first + size - 1), factors, target, weight);
}

void LeastSquares::addEnergy(const Indices& indices, const Eigen::MatrixXd& form) {
    for (int a = 0; a < indices.size(); ++a) {
        for (int b = a; b < indices.size(); ++b) {
            normal_(indices[b], indices[a]) += form(b, a);
        }
    }
}

Eigen::MatrixXd LeastSquares::solve() const {
    const Eigen::LLT<Eigen::MatrixXd> factors(normal_);
    if (factors.info() != Eigen::Success) {
        fail("the data do not determine a fit");
    }
    return factors.solve(right_);
}

} // namespace selvage
