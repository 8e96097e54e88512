#include "core/fill/grid_fit.h"

#include "core/base/parallel.h"
#include "core/base/quadrature.h"

#include <ranges>

namespace selvage {
namespace {

constexpr int cellUnknowns = baseOrder * baseOrder;
constexpr int cellParts = GridFit::cellParts;
/// Energy counts outside the border only enough to fix the control points there. At full weight
/// the outside would pull a jump in the third derivative onto the border.
constexpr double outsideWeight = 1e-4;

using CellMatrix = Eigen::Matrix<double, cellUnknowns, cellUnknowns>;
using OrderMatrix = Eigen::Matrix<double, baseOrder, baseOrder>;
using PartShares = GridFit::PartShares;

/// Integrals of products of the k-th derivatives over the parts of a unit span, each by its share.
OrderMatrix gramMatrix(int k, const Vec<cellParts>& shares) {
    using Parts = Eigen::Matrix<double, cellUnknowns, cellParts>;
    static const auto grams = [] {
        std::array<Parts, Stiffness::SizeAtCompileTime> all;
        for (int order = 0; order < count(all); ++order) {
            all[order].setZero();
            for (int part = 0; part < cellParts; ++part) {
                for (const QuadratureNode& node : gaussRule) {
                    const Vec<baseOrder> values =
                        spanValuesAt((part + node.at) / cellParts).row(order);
                    all[order].col(part) += node.weight / cellParts *
                                            OrderMatrix(values * values.transpose()).reshaped();
                }
            }
        }
        return all;
    }();
    OrderMatrix gram;
    Eigen::Map<Vec<cellUnknowns>>(gram.data()) = grams[k].lazyProduct(shares);
    return gram;
}

/// Adds the energy of a unit cell whose parts count by the products of two factors.
void addEnergy(const Stiffness& stiffness, const Vec<cellParts>& alongU,
               const Vec<cellParts>& alongV, CellMatrix& energy) {
    for (int byU = 0; byU < stiffness.size(); ++byU) {
        const OrderMatrix inU = gramMatrix(byU, alongU);
        OrderMatrix inV = OrderMatrix::Zero();
        for (int order = byU; order < stiffness.size(); ++order) {
            const int binomial = byU == 0 || byU == order ? 1 : order;
            inV += gramMatrix(order - byU, binomial * stiffness[order] * alongV);
        }
        for (Eigen::Index b = 0; b < baseOrder; ++b) {
            for (Eigen::Index a = 0; a < baseOrder; ++a) {
                energy.block<baseOrder, baseOrder>(a * baseOrder, b * baseOrder) += inU(a, b) * inV;
            }
        }
    }
}

CellMatrix energyOf(const Stiffness& stiffness, const PartShares& shares) {
    CellMatrix energy = CellMatrix::Zero();
    if (shares.minCoeff() == shares.maxCoeff()) {
        addEnergy(stiffness, Vec<cellParts>::Ones(), shares.col(0), energy);
        return energy;
    }
    for (int part = 0; part < cellParts; ++part) {
        addEnergy(stiffness, Vec<cellParts>::Unit(part), shares.row(part), energy);
    }
    return energy;
}

PartShares sharesInside(const Grid& grid, int cell, bool crossed, const OutlineIndex& outline) {
    const double depth = outline.depth(grid.uvOf({cell, {0.5, 0.5}}), grid.cell);
    if (std::abs(depth) >= 0.65 * grid.cell && !crossed) {
        return PartShares::Constant(depth > 0 ? 1 : 0);
    }
    const double size = grid.cell / cellParts;
    return PartShares::NullaryExpr([&](Eigen::Index i, Eigen::Index j) {
        const Vec2 centre = grid.uvOf({cell, (Vec2(i, j).array() + 0.5) / cellParts});
        return std::clamp(0.5 + outline.depth(centre, size / 2) / size, 0.0, 1.0);
    });
}

/// Leibniz's rule for the wish's derivative, from the control points of its cell.
Vec<cellUnknowns> factorsOf(const Wish& wish, const Vec2& shares) {
    const SpanValues inU = spanValuesAt(shares.x());
    const SpanValues inV = spanValuesAt(shares.y());
    OrderMatrix factors = OrderMatrix::Zero();
    for (int byU = 0; byU <= wish.order; ++byU) {
        double factor = byU == 0 || byU == wish.order ? 1 : wish.order;
        for (int k = 0; k < wish.order; ++k) {
            factor *= wish.way[k < byU ? U : V];
        }
        factors += factor * inV.row(wish.order - byU).transpose() * inU.row(byU);
    }
    return factors.reshaped();
}

} // namespace

GridFit::GridFit(const Grid& grid, const Outline& outline, std::vector<Wish> wishes,
                 const StiffnessField& stiffness, Unknowns unknowns)
    : grid_(grid), wishes_(std::move(wishes)), wishesIn_(grid.cellCount()),
      inside_(grid.cellCount()), terms_(cellUnknowns, wishes_.size()) {
    for (int i = 0; i < count(wishes_); ++i) {
        const auto [cell, shares] = grid.placeOf(wishes_[i].uv);
        wishesIn_[cell].push_back(i);
        terms_.col(i) = std::sqrt(wishes_[i].weight) * factorsOf(wishes_[i], shares);
    }
    const OutlineIndex index(outline);
    parallelFor(grid.spans[U], [&](int row) {
        for (int cell = row * grid.spans[V]; cell < (row + 1) * grid.spans[V]; ++cell) {
            inside_[cell] = sharesInside(grid, cell, !wishesIn_[cell].empty(), index);
        }
    });
    const std::vector<bool> free = freePoints(unknowns);
    equations_.emplace(grid.columns(), baseOrder, free);
    addCells(free, stiffness);
    equations_->factorise();
}

GridFit::GridFit(const Grid& grid, const Outline& outline, std::vector<Wish> wishes,
                 const Stiffness& stiffness)
    : GridFit(
          grid, outline, std::move(wishes), [&](const Vec2&) { return Stiffness(stiffness); },
          Unknowns::All) {}

std::vector<bool> GridFit::freePoints(Unknowns unknowns) const {
    std::vector<bool> free(grid_.pointCount(), unknowns == Unknowns::All);
    for (int cell = 0; cell < grid_.cellCount(); ++cell) {
        for (int k = 0; k < cellUnknowns && !(wishesIn_[cell].empty() && inside_[cell].isZero(0));
             ++k) {
            free[grid_.pointOf(cell, k)] = true;
        }
    }
    return free;
}

void GridFit::addCells(const std::vector<bool>& free, const StiffnessField& stiffness) {
    std::vector<int> cells;
    for (int cell = 0; cell < grid_.cellCount(); ++cell) {
        if (std::ranges::any_of(std::views::iota(0, cellUnknowns),
                                [&](int k) { return free[grid_.pointOf(cell, k)]; })) {
            cells.push_back(cell);
        }
    }
    // In batches that stay in the cache, summed in order so that every run gives the same bits.
    std::vector<CellMatrix> forms(32);
    for (std::span<const int> rest = cells; !rest.empty();) {
        const int size = std::min(count(forms), count(rest));
        parallelFor(size, [&](int k) {
            forms[k] = energyOf(stiffness(grid_.uvOf({rest[k], {0.5, 0.5}})),
                                inside_[rest[k]].array() + outsideWeight);
            if (const std::vector<int>& own = wishesIn_[rest[k]]; !own.empty()) {
                const Eigen::MatrixXd terms = terms_(Eigen::all, own);
                forms[k].noalias() += terms * terms.transpose();
            }
        });
        for (int k = 0; k < size; ++k) {
            equations_->addCell(rest[k] / grid_.spans[V], rest[k] % grid_.spans[V], forms[k]);
        }
        rest = rest.subspan(size);
    }
}

GridSpline GridFit::solve() const {
    std::vector<Vec3> targets;
    std::ranges::transform(wishes_, std::back_inserter(targets), &Wish::target);
    return solve(targets);
}

GridSpline GridFit::solve(std::span<const Vec3> targets, std::vector<Vec3> pull) const {
    pull.resize(grid_.pointCount(), Vec3::Zero());
    const Vec3 units(1, grid_.cell, square(grid_.cell));
    for (int cell = 0; cell < grid_.cellCount(); ++cell) {
        for (const int i : wishesIn_[cell]) {
            const Vec3 target = std::sqrt(wishes_[i].weight) * units[wishes_[i].order] * targets[i];
            for (int k = 0; k < cellUnknowns; ++k) {
                pull[grid_.pointOf(cell, k)] += terms_(k, i) * target;
            }
        }
    }
    return {grid_, equations_->solve(pull)};
}

} // namespace selvage
