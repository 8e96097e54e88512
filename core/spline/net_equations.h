#pragma once

#include "core/base/linear.h"

#include <vector>

namespace selvage {

/// The normal equations of a fit whose unknowns are points of a net, each tied only to those that
/// share a cell with it. The work goes by the number of free points in each line of the net, so a
/// thin region of a large net is cheap.
class NetEquations {
public:
    /// Point (i, j) is number i * columns + j. One that is not `free` stays at zero.
    NetEquations(int columns, int order, const std::vector<bool>& free);

    /// Adds a symmetric `form` on the order x order points from (i, j) on.
    void addCell(int i, int j, const Eigen::Ref<const Eigen::MatrixXd>& form);

    /// Once all cells are in. Throws an Error if they do not determine the points.
    void factorise();

    /// The points x with the least x' * form * x - 2 x' * pull.
    std::vector<Vec3> solve(std::span<const Vec3> pull) const;

private:
    struct Place {
        int line = 0;
        int index = -1; ///< Among all the free points; -1 if it is not one.
    };

    int sizeOf(int line) const { return starts_[line + 1] - starts_[line]; }

    int columns_;
    int order_;
    std::vector<Place> places_;
    std::vector<int> starts_; ///< The index of each line's first free point, and their number.
    /// For each line, its columns of the matrix from the diagonal down.
    std::vector<Eigen::MatrixXd> panels_;
};

} // namespace selvage
