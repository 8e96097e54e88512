#include "core/fill/base_fit.h"

#include "core/base/quadrature.h"
#include "core/spline/least_squares.h"

namespace selvage {
namespace {

constexpr int baseDegree = 5;
constexpr int baseOrder = baseDegree + 1;
constexpr int cellUnknowns = baseOrder * baseOrder;
constexpr double wantedCells = 64;
/// Cells are cut this often each way to follow the outline.
constexpr int cellParts = 3;

/// Weights of position, slope and bend, against fairness, with the cell as unit of length. Much
/// larger ones lock the cells that the border crosses.
constexpr std::array<double, 3> borderWeights{1e6, 3e4, 3e3};
/// Fairness counts outside the border only enough to fix the control points there. At full weight
/// the outside would pull a jump in the third derivative onto the border.
constexpr double outsideWeight = 1e-4;

using CellVector = Eigen::Matrix<double, cellUnknowns, 1>;
using OrderMatrix = Eigen::Matrix<double, baseOrder, baseOrder>;

/// Equal spans, not clamped, so that every cell has the same energy matrix.
Basis cardinalBasis(int spans, double spacing) {
    std::vector<double> knots(spans + 2 * baseDegree + 1);
    for (int i = 0; i < count(knots); ++i) {
        knots[i] = (i - baseDegree - spans / 2.0) * spacing;
    }
    return {baseDegree, std::move(knots)};
}

/// Integrals of products of the k-th derivatives over one part of a unit span.
OrderMatrix gramMatrix(int k, int part) {
    const Basis basis = cardinalBasis(1, 1);
    OrderMatrix gram = OrderMatrix::Zero();
    for (const QuadratureNode& node : gaussRule) {
        const BasisValues values = basis.evaluate((part + node.at) / cellParts - 0.5, k);
        for (int a = 0; a < baseOrder; ++a) {
            for (int b = 0; b < baseOrder; ++b) {
                gram(a, b) += node.weight / cellParts * values.rows(k, a) * values.rows(k, b);
            }
        }
    }
    return gram;
}

/// For each part of a unit cell, the sum of the squared derivatives of one order.
std::vector<Eigen::MatrixXd> partEnergies(int order) {
    std::vector<Eigen::MatrixXd> energies;
    for (int part = 0; part < cellParts * cellParts; ++part) {
        Eigen::MatrixXd energy = Eigen::MatrixXd::Zero(cellUnknowns, cellUnknowns);
        for (int k = 0; k <= order; ++k) {
            const OrderMatrix inU = gramMatrix(k, part / cellParts) * (k % order == 0 ? 1 : order);
            const OrderMatrix inV = gramMatrix(order - k, part % cellParts);
            for (int a = 0; a < cellUnknowns; ++a) {
                for (int b = 0; b < cellUnknowns; ++b) {
                    energy(a, b) +=
                        inU(a / baseOrder, b / baseOrder) * inV(a % baseOrder, b % baseOrder);
                }
            }
        }
        energies.push_back(std::move(energy));
    }
    return energies;
}

/// How far two sides contradict each other where they meet, as an angle over `length`.
double disagreement(const FlatSide& before, const FlatSide& after, double length) {
    const BorderPoint& a = before.samples.back().border;
    const BorderPoint& b = after.samples.front().border;
    double angle = 0;
    for (const auto& [side, own, other] : {std::tie(before, a, b), std::tie(after, b, a)}) {
        if (side.continuity >= Continuity::G1) {
            angle += std::abs(own.shape.normal.dot(other.tangent.normalized()));
        }
    }
    const Continuity both = std::min(before.continuity, after.continuity);
    if (both >= Continuity::G1) {
        angle = angleBetween(a.shape.normal, b.shape.normal);
    }
    return angle + (both == Continuity::G2 ? length * curvatureDifference(a.shape, b.shape) : 0);
}

class BaseFit {
public:
    BaseFit(const FlatBorder& border, double cellSize, int spansU, int spansV)
        : border_(&border), cellSize_(cellSize), u_(cardinalBasis(spansU, cellSize)),
          v_(cardinalBasis(spansV, cellSize)), origin_(border.sides[0].samples[0].border.point),
          problem_(u_.size() * v_.size(), 3) {
        for (int i = 0; i < count(border.sides); ++i) {
            const FlatSide& after = border.sides[(i + 1) % border.sides.size()];
            const double squared = square(disagreement(border.sides[i], after, cellSize));
            doubts_.emplace_back(after.samples.front().uv, squared / (squared + square(1e-2)));
        }
    }

    /// `second` and `third` weigh the derivatives of those orders.
    void addFairness(double second, double third) {
        static const std::vector<Eigen::MatrixXd> secondEnergies = partEnergies(2);
        static const std::vector<Eigen::MatrixXd> thirdEnergies = partEnergies(3);
        std::vector<Eigen::MatrixXd> parts;
        Eigen::MatrixXd whole = Eigen::MatrixXd::Zero(cellUnknowns, cellUnknowns);
        for (int part = 0; part < cellParts * cellParts; ++part) {
            parts.emplace_back(second * secondEnergies[part] + third * thirdEnergies[part]);
            whole += parts.back();
        }
        Eigen::MatrixXd energy;
        for (int i = 0; i < u_.spans(); ++i) {
            for (int j = 0; j < v_.spans(); ++j) {
                const Vec2 corner(u_.breaks()[i], v_.breaks()[j]);
                const double depth =
                    depthInside(border_->outline, corner + Vec2::Constant(cellSize_ / 2));
                energy = (depth > cellSize_ ? 1 : outsideWeight) * whole;
                for (int part = 0; part < count(parts) && std::abs(depth) <= cellSize_; ++part) {
                    energy += shareInside(corner, part) * parts[part];
                }
                problem_.addEnergy(cellIndices(i, j), energy);
            }
        }
    }

    void addSide(const FlatSide& side) {
        const int last = count(side.samples) - 1;
        for (int i = 0; i <= last; ++i) {
            const Vec2 stretch =
                side.samples[std::min(i + 1, last)].uv - side.samples[std::max(i - 1, 0)].uv;
            addSample(side.samples[i], side.continuity,
                      trustAt(side.samples[i].uv) * stretch.norm() / (2 * cellSize_));
        }
    }

    NurbsSurface solve() const {
        const Eigen::MatrixXd solution = problem_.solve();
        ControlPoints<3> control;
        for (int i = 0; i < solution.rows(); ++i) {
            control.points.emplace_back(origin_ + solution.row(i).transpose());
        }
        return {u_, v_, std::move(control)};
    }

private:
    /// No smooth surface meets both sides at a corner where they disagree. Pressing for it would
    /// send ripples across the whole hole, so there the border counts for less.
    double trustAt(const Vec2& uv) const {
        double doubt = 0;
        for (const auto& [corner, share] : doubts_) {
            doubt = std::max(
                doubt, share * std::exp(-0.5 * (uv - corner).squaredNorm() / square(cellSize_)));
        }
        return 1 / (1 + 1000 * doubt);
    }

    double shareInside(const Vec2& cellCorner, int part) const {
        const double partSize = cellSize_ / cellParts;
        const int column = part / cellParts;
        const Vec2 centre = cellCorner + partSize * Vec2(column + 0.5, part % cellParts + 0.5);
        return std::clamp(0.5 + depthInside(border_->outline, centre) / partSize, 0.0, 1.0);
    }

    Eigen::Matrix<int, cellUnknowns, 1> cellIndices(int firstU, int firstV) const {
        Eigen::Matrix<int, cellUnknowns, 1> indices;
        for (int k = 0; k < cellUnknowns; ++k) {
            indices[k] = (firstU + k / baseOrder) * v_.size() + firstV + k % baseOrder;
        }
        return indices;
    }

    void addSample(const FlatSample& sample, Continuity continuity, double weight) {
        const BasisValues inU = u_.evaluate(sample.uv.x(), 2);
        const BasisValues inV = v_.evaluate(sample.uv.y(), 2);
        const auto product = [&](int orderU, int orderV) {
            CellVector values;
            for (int k = 0; k < cellUnknowns; ++k) {
                values[k] = inU.rows(orderU, k / baseOrder) * inV.rows(orderV, k % baseOrder);
            }
            return values;
        };
        const Jet<CellVector> splines{product(0, 0), product(1, 0), product(0, 1),
                                      product(2, 0), product(1, 1), product(0, 2)};
        const Vec2 across = cellSize_ * sample.inward;
        const std::array<CellVector, 3> rows{splines.value, splines.first(across),
                                             splines.second(across, across)};
        const std::array<Vec3, 3> targets{sample.border.point - origin_, cellSize_ * sample.slope,
                                          square(cellSize_) * sample.bend};
        for (int k = 0; k <= static_cast<int>(continuity); ++k) {
            problem_.add(cellIndices(inU.first, inV.first), rows[k], targets[k],
                         weight * borderWeights[k]);
        }
    }

    const FlatBorder* border_;
    double cellSize_;
    Basis u_;
    Basis v_;
    Vec3 origin_;
    LeastSquares problem_;
    std::vector<std::pair<Vec2, double>> doubts_; ///< For each corner, from 0 to 1.
};

} // namespace

NurbsSurface fitBase(const FlatBorder& border) {
    Vec2 size = Vec2::Zero();
    Continuity lowest = Continuity::G2;
    Continuity highest = Continuity::G0;
    for (const FlatSide& side : border.sides) {
        lowest = std::min(lowest, side.continuity);
        highest = std::max(highest, side.continuity);
        for (const FlatSample& sample : side.samples) {
            size = size.cwiseMax(2.04 * sample.uv.cwiseAbs());
        }
    }
    const int longSpans =
        std::min(24, roundUp(std::sqrt(wantedCells * size.maxCoeff() / size.minCoeff()) - 0.37));
    const double cellSize = size.maxCoeff() / longSpans;
    BaseFit fit(border, cellSize, roundUp(size.x() / cellSize - 1e-6),
                roundUp(size.y() / cellSize - 1e-6));
    if (highest == Continuity::G2) {
        // Third derivatives alone do not keep the surface from swinging out along a G0 side.
        fit.addFairness(lowest == Continuity::G0 ? square(cellSize / border.breadth()) : 0, 1);
    } else {
        fit.addFairness(1, 0);
    }
    for (const FlatSide& side : border.sides) {
        fit.addSide(side);
    }
    return fit.solve();
}

} // namespace selvage
