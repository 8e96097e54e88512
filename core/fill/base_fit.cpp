#include "core/fill/base_fit.h"

#include "core/base/quadrature.h"
#include "core/fill/corners.h"
#include "core/spline/least_squares.h"

namespace selvage {
namespace {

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
using CellMatrix = Eigen::Matrix<double, cellUnknowns, cellUnknowns>;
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

/// Half the size of a box about the origin that holds the border.
Vec2 reachOf(const FlatBorder& border) {
    Vec2 reach = Vec2::Zero();
    for (const FlatSide& side : border.sides) {
        for (const FlatSample& sample : side.samples) {
            reach = reach.cwiseMax(1.02 * sample.uv.cwiseAbs());
        }
    }
    return reach;
}

class BaseFit {
public:
    BaseFit(const FlatBorder& border, double cellSize, BaseSpans spans)
        : border_(&border), cellSize_(cellSize), u_(cardinalBasis(spans[U], cellSize)),
          v_(cardinalBasis(spans[V], cellSize)), origin_(border.sides[0].samples[0].border.point),
          problem_(u_.size() * v_.size(), 3, baseDegree * v_.size() + baseOrder),
          terms_(static_cast<std::size_t>(spans[U]) * spans[V]) {
        for (const FlatSide& side : border.sides) {
            const Disagreement corner = disagreementAt(border.sides[side.previous], side);
            const double squared = square(corner.angle + cellSize * corner.curvature);
            if (squared > 1e-14) {
                doubts_.emplace_back(side.samples.front().uv, squared / (squared + square(1e-2)));
            }
        }
    }

    void addSide(const FlatSide& side) {
        const int last = count(side.samples) - 1;
        for (int i = 0; i <= last; ++i) {
            const Vec2 stretch =
                side.samples[std::min(i + 1, last)].uv - side.samples[std::max(i - 1, 0)].uv;
            addSample(side.samples[i], side.steered ? Continuity::G1 : side.continuity,
                      stretch.norm() / (2 * cellSize_));
        }
    }

    /// Once the sides are in. `second` and `third` weigh the derivatives of those orders.
    void addCells(double second, double third) {
        static const std::vector<Eigen::MatrixXd> secondEnergies = partEnergies(2);
        static const std::vector<Eigen::MatrixXd> thirdEnergies = partEnergies(3);
        std::vector<CellMatrix> parts;
        CellMatrix whole = CellMatrix::Zero();
        for (int part = 0; part < cellParts * cellParts; ++part) {
            parts.emplace_back(second * secondEnergies[part] + third * thirdEnergies[part]);
            whole += parts.back();
        }
        for (int cell = 0; cell < count(terms_); ++cell) {
            const int i = cell / v_.spans();
            const int j = cell % v_.spans();
            const Vec2 corner(u_.breaks()[i], v_.breaks()[j]);
            const double depth =
                border_->outline.depth(corner + Vec2::Constant(cellSize_ / 2), cellSize_);
            const bool crossed = std::abs(depth) < 0.65 * cellSize_;
            CellMatrix form = (outsideWeight + (!crossed && depth > 0 ? 1 : 0)) * whole;
            for (int part = 0; part < count(parts) && crossed; ++part) {
                if (const double share = shareInside(corner, part); share > 0) {
                    form += share * parts[part];
                }
            }
            Eigen::Matrix<double, cellUnknowns, 3> pull = decltype(pull)::Zero();
            if (!terms_[cell].empty()) {
                const Eigen::Map<const Eigen::MatrixXd> terms(
                    terms_[cell].front().data(), cellUnknowns + 3, count(terms_[cell]));
                form.selfadjointView<Eigen::Lower>().rankUpdate(terms.topRows(cellUnknowns));
                pull.noalias() = terms.topRows(cellUnknowns) * terms.bottomRows(3).transpose();
            }
            problem_.addQuadratic({i * v_.size() + j, baseOrder, v_.size()}, form, pull);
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
    /// send ripples across the whole hole, so there slope and bend count for less.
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
        return std::clamp(0.5 + border_->outline.depth(centre, partSize / 2) / partSize, 0.0, 1.0);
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
        const double trusted = weight * trustAt(sample.uv);
        for (int k = 0; k <= static_cast<int>(continuity); ++k) {
            Term& term = terms_[inU.first * v_.spans() + inV.first].emplace_back();
            term << rows[k], targets[k];
            term *= std::sqrt((k == 0 ? weight : trusted) * borderWeights[k]);
        }
    }

    /// What a cell's unknowns are multiplied by, then what they should add up to.
    using Term = Eigen::Matrix<double, cellUnknowns + 3, 1>;

    const FlatBorder* border_;
    double cellSize_;
    Basis u_;
    Basis v_;
    Vec3 origin_;
    LeastSquares problem_;
    std::vector<std::vector<Term>> terms_;        ///< For each cell.
    std::vector<std::pair<Vec2, double>> doubts_; ///< For each corner, from 0 to 1.
};

/// Lane and Riesenfeld's subdivision, along the rows of a net; the result is transposed.
std::vector<Vec3> subdividedAndTransposed(std::span<const Vec3> points, int columns) {
    const int rows = count(points) / columns;
    const int finer = 2 * columns - baseDegree;
    std::vector<Vec3> result(static_cast<std::size_t>(finer) * rows);
    std::vector<Vec3> line(2 * static_cast<std::size_t>(columns));
    for (int row = 0; row < rows; ++row) {
        for (int k = 0; k < count(line); ++k) {
            line[k] = points[row * columns + k / 2];
        }
        for (int pass = 1; pass <= baseDegree; ++pass) {
            for (int k = 0; k + pass < count(line); ++k) {
                line[k] = (line[k] + line[k + 1]) / 2;
            }
        }
        for (int k = 0; k < finer; ++k) {
            result[k * rows + row] = line[k];
        }
    }
    return result;
}

} // namespace

BaseSpans spansFor(const FlatBorder& border) {
    const Vec2 reach = reachOf(border);
    const int longSpans =
        std::min(24, roundUp(std::sqrt(wantedCells * reach.maxCoeff() / reach.minCoeff()) - 0.37));
    const Vec2 spans = longSpans * reach / reach.maxCoeff();
    return {roundUp(spans.x() - 1e-6), roundUp(spans.y() - 1e-6)};
}

NurbsSurface fitBase(const FlatBorder& border, BaseSpans spans) {
    const double cellSize = 2 * reachOf(border).cwiseQuotient(Vec2(spans[U], spans[V])).maxCoeff();
    BaseFit fit(border, cellSize, spans);
    for (const FlatSide& side : border.sides) {
        fit.addSide(side);
    }
    const auto [lowest, highest] =
        std::ranges::minmax_element(border.sides, {}, &FlatSide::continuity);
    if (highest->continuity == Continuity::G2) {
        // Third derivatives alone do not keep the surface from swinging out along a G0 side.
        const bool loose = lowest->continuity == Continuity::G0;
        fit.addCells(loose ? square(cellSize / border.outline.breadth()) : 0, 1);
    } else {
        fit.addCells(1, 0);
    }
    return fit.solve();
}

std::vector<Vec3> subdividedNet(std::span<const Vec3> points, BaseSpans spans) {
    return subdividedAndTransposed(subdividedAndTransposed(points, spans[V] + baseDegree),
                                   spans[U] + baseDegree);
}

NurbsSurface subdividedBase(const NurbsSurface& base) {
    const BaseSpans spans{base.basis(U).spans(), base.basis(V).spans()};
    const double cellSize = base.basis(U).span(0).length() / 2;
    return {cardinalBasis(2 * spans[U], cellSize),
            cardinalBasis(2 * spans[V], cellSize),
            {subdividedNet(base.control().points, spans), {}}};
}

} // namespace selvage
