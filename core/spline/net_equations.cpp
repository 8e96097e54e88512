#include "core/spline/net_equations.h"

#include "core/base/error.h"

#include <Eigen/Cholesky>

namespace selvage {

NetEquations::NetEquations(int columns, int order, const std::vector<bool>& free)
    : columns_(columns), order_(order), places_(free.size()), starts_{0} {
    const int rows = count(free) / columns;
    const bool linesAreRows = columns <= rows;
    const int lines = std::max(rows, columns);
    for (int line = 0; line < lines; ++line) {
        int next = starts_.back();
        for (int k = 0; k < std::min(rows, columns); ++k) {
            const int point = linesAreRows ? line * columns + k : k * columns + line;
            places_[point] = {line, free[point] ? next++ : -1};
        }
        starts_.push_back(next);
    }
    for (int line = 0; line < lines; ++line) {
        panels_.emplace_back(Eigen::MatrixXd::Zero(
            starts_[std::min(line + order, lines)] - starts_[line], sizeOf(line)));
    }
}

void NetEquations::addCell(int i, int j, const Eigen::Ref<const Eigen::MatrixXd>& form) {
    std::vector<Place> own;
    own.reserve(form.cols());
    for (int a = 0; a < order_; ++a) {
        for (int b = 0; b < order_; ++b) {
            own.push_back(places_[(i + a) * columns_ + j + b]);
        }
    }
    for (int a = 0; a < count(own); ++a) {
        const auto [line, index] = own[a];
        if (index < 0) {
            continue;
        }
        auto column = panels_[line].col(index - starts_[line]);
        for (int b = 0; b < count(own); ++b) {
            if (own[b].index >= index) {
                column[own[b].index - starts_[line]] += form(b, a);
            }
        }
    }
}

void NetEquations::factorise() {
    for (int line = 0; line < count(panels_); ++line) {
        Eigen::MatrixXd& panel = panels_[line];
        Eigen::Ref<Eigen::MatrixXd> diagonal = panel.topRows(sizeOf(line));
        const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> cholesky(diagonal);
        if (cholesky.info() != Eigen::Success) {
            fail("the data do not determine a fit");
        }
        cholesky.matrixU().solveInPlace<Eigen::OnTheRight>(
            panel.bottomRows(panel.rows() - sizeOf(line)));
        for (int later = line + 1; later < std::min(line + order_, count(panels_)); ++later) {
            const auto below = panel.bottomRows(panel.rows() - starts_[later] + starts_[line]);
            panels_[later].topRows(below.rows()).noalias() -=
                below * below.topRows(sizeOf(later)).transpose();
        }
    }
}

std::vector<Vec3> NetEquations::solve(std::span<const Vec3> pull) const {
    Eigen::MatrixX3d right(starts_.back(), 3);
    for (int point = 0; point < count(pull); ++point) {
        if (places_[point].index >= 0) {
            right.row(places_[point].index) = pull[point];
        }
    }
    const auto partsOf = [&](int line) {
        const Eigen::MatrixXd& panel = panels_[line];
        const Eigen::Index rest = panel.rows() - sizeOf(line);
        return std::tuple(panel.topRows(sizeOf(line)), panel.bottomRows(rest),
                          right.middleRows(starts_[line], sizeOf(line)),
                          right.middleRows(starts_[line + 1], rest));
    };
    for (int line = 0; line < count(panels_); ++line) {
        auto [diagonal, below, own, later] = partsOf(line);
        diagonal.triangularView<Eigen::Lower>().solveInPlace(own);
        later.noalias() -= below * own;
    }
    for (int line = count(panels_) - 1; line >= 0; --line) {
        auto [diagonal, below, own, later] = partsOf(line);
        own.noalias() -= below.transpose() * later;
        diagonal.transpose().triangularView<Eigen::Upper>().solveInPlace(own);
    }
    std::vector<Vec3> points;
    points.reserve(places_.size());
    for (const Place& place : places_) {
        points.push_back(place.index < 0 ? Vec3::Zero() : Vec3(right.row(place.index)));
    }
    return points;
}

} // namespace selvage
