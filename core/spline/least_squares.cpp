#include "core/spline/least_squares.h"

#include "core/base/error.h"

namespace selvage {

LeastSquares::LeastSquares(int unknowns, int channels, int band)
    : normal_(Eigen::MatrixXd::Zero(std::min(band, unknowns), unknowns)),
      right_(Eigen::MatrixXd::Zero(unknowns, channels)) {}

void LeastSquares::add(int first, const Row& factors, const Row& target, double weight) {
    const int size = count(factors);
    for (int a = 0; a < size; ++a) {
        const double scaled = weight * factors[a];
        for (int b = a; b < size; ++b) {
            normal_(b - a, first + a) += scaled * factors[b];
        }
        for (int c = 0; c < target.size(); ++c) {
            right_(first + a, c) += scaled * target[c];
        }
    }
}

void LeastSquares::addQuadratic(Block block, const Eigen::Ref<const Eigen::MatrixXd>& form,
                                const Eigen::Ref<const Eigen::MatrixXd>& pull) {
    std::vector<int> indices(form.cols());
    for (int k = 0; k < count(indices); ++k) {
        indices[k] = block.first + k / block.run * block.stride + k % block.run;
    }
    for (int a = 0; a < count(indices); ++a) {
        for (int b = a; b < count(indices);) {
            const int length = block.run - b % block.run;
            normal_.col(indices[a]).segment(indices[b] - indices[a], length) +=
                form.col(a).segment(b, length);
            b += length;
        }
        right_.row(indices[a]) += pull.row(a);
    }
}

Eigen::MatrixXd LeastSquares::solve() const {
    // Cholesky's method within the band, which Eigen does not offer. Seen with a stride one less
    // than its height, the storage is the full matrix, so each column takes one product.
    using Full = Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>>;
    const Eigen::Index size = normal_.cols();
    const Eigen::Index band = normal_.rows();
    Eigen::MatrixXd factor = Eigen::MatrixXd::Zero(2 * band, size);
    factor.topRows(band) = normal_;
    Full lower(factor.data(), size, size, Eigen::OuterStride<>(2 * band - 1));
    Eigen::MatrixXd x = right_;
    Eigen::VectorXd row(band);
    for (Eigen::Index j = 0; j < size; ++j) {
        const Eigen::Index before = std::min(j, band - 1);
        const Eigen::Index below = std::min(size - j, band);
        row.head(before) = lower.row(j).segment(j - before, before);
        factor.col(j).head(below).noalias() -=
            lower.block(j, j - before, below, before) * row.head(before);
        if (!(factor(0, j) > 0)) {
            fail("the data do not determine a fit");
        }
        factor.col(j).head(below) /= std::sqrt(factor(0, j));
        for (auto channel : x.colwise()) {
            channel[j] = (channel[j] - row.head(before).dot(channel.segment(j - before, before))) /
                         factor(0, j);
        }
    }
    for (Eigen::Index j = size - 1; j >= 0; --j) {
        const Eigen::Index below = std::min(size - j, band) - 1;
        for (auto channel : x.colwise()) {
            channel[j] =
                (channel[j] - factor.col(j).segment(1, below).dot(channel.segment(j + 1, below))) /
                factor(0, j);
        }
    }
    return x;
}

} // namespace selvage
