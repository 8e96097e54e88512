#pragma once

#include "core/fill/grid.h"
#include "core/fill/outline.h"
#include "core/spline/net_equations.h"

#include <functional>
#include <optional>

namespace selvage {

/// What a spline's derivative of one order, along a unit vector, should be at one place.
struct Wish {
    Vec2 uv;
    Vec2 way;
    int order;
    Vec3 target;
    double weight; ///< Against the energy, with the cell as unit of length.

    Vec3 missedBy(const SurfaceJet& jet) const {
        return target - (order == 0   ? jet.value
                         : order == 1 ? jet.first(way)
                                      : jet.second(way, way));
    }
};

/// How much the squared derivatives of orders 0 to 3 count, with the cell as unit of length.
using Stiffness = Vec4;
using StiffnessField = std::function<Stiffness(const Vec2& uv)>;

/// The spline on a grid that best meets some wishes, and has the least energy within an outline.
/// It is factorised once, and then solved cheaply for any targets.
class GridFit {
public:
    /// Cells are cut this often each way to follow the outline.
    static constexpr int cellParts = 3;
    /// For each part of a cell, how much of it lies within the outline.
    using PartShares = Eigen::Matrix<double, cellParts, cellParts>;

    /// Which control points may move from zero.
    enum class Unknowns : bool { All, ActingInside };

    /// Throws an Error if the wishes and the energy do not determine a spline.
    GridFit(const Grid& grid, const Outline& outline, std::vector<Wish> wishes,
            const StiffnessField& stiffness, Unknowns unknowns);
    /// With one stiffness all over.
    GridFit(const Grid& grid, const Outline& outline, std::vector<Wish> wishes,
            const Stiffness& stiffness);

    const std::vector<Wish>& wishes() const { return wishes_; }
    const PartShares& inside(int cell) const { return inside_[cell]; }

    GridSpline solve() const;
    /// With a target for each wish in place of its own. `pull`, if given, has a force for each
    /// control point.
    GridSpline solve(std::span<const Vec3> targets, std::vector<Vec3> pull = {}) const;

private:
    std::vector<bool> freePoints(Unknowns unknowns) const;
    void addCells(const std::vector<bool>& free, const StiffnessField& stiffness);

    Grid grid_;
    std::vector<Wish> wishes_;
    std::vector<std::vector<int>> wishesIn_; ///< For each cell.
    std::vector<PartShares> inside_;
    Eigen::MatrixXd terms_; ///< For each wish, the weighted factors of its cell's points.
    std::optional<NetEquations> equations_;
};

} // namespace selvage
