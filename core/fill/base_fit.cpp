#include "core/fill/base_fit.h"

#include "core/base/parallel.h"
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
using CellPull = Eigen::Matrix<double, cellUnknowns, 3>;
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

struct CellProblem {
    CellMatrix form;
    CellPull pull;
};

/// A sample of the border, and how much it counts.
struct BorderDemand {
    const FlatSample* sample;
    Continuity continuity;
    double weight;
};

/// What a cell's unknowns are multiplied by, then what they should add up to.
using Term = Eigen::Matrix<double, cellUnknowns + 3, 1>;

class BaseFit {
public:
    BaseFit(const FlatBorder& border, double cellSize, BaseSpans spans)
        : outline_(border.outline), cellSize_(cellSize), u_(cardinalBasis(spans[U], cellSize)),
          v_(cardinalBasis(spans[V], cellSize)), origin_(border.sides[0].samples[0].border.point),
          problem_(u_.size() * v_.size(), 3, baseDegree * v_.size() + baseOrder),
          demands_(static_cast<std::size_t>(spans[U]) * spans[V]) {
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
            const Vec2& uv = side.samples[i].uv;
            demands_[spanAt(u_.breaks(), uv.x()) * v_.spans() + spanAt(v_.breaks(), uv.y())]
                .push_back({&side.samples[i], side.steered ? Continuity::G1 : side.continuity,
                            stretch.norm() / (2 * cellSize_)});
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
        const CellMatrix inner = (1 + outsideWeight) * whole;
        const CellMatrix outer = outsideWeight * whole;
        std::vector<std::unique_ptr<CellProblem>> crossed(demands_.size());
        std::vector<double> depths(demands_.size());
        parallelFor(count(demands_), [&](int cell) {
            const Vec2 corner(u_.breaks()[cell / v_.spans()], v_.breaks()[cell % v_.spans()]);
            depths[cell] = outline_.depth(corner + Vec2::Constant(cellSize_ / 2), cellSize_);
            if (std::abs(depths[cell]) >= 0.65 * cellSize_ && demands_[cell].empty()) {
                return;
            }
            crossed[cell] = std::make_unique<CellProblem>(CellProblem{outer, CellPull::Zero()});
            for (int part = 0; part < count(parts); ++part) {
                if (const double share = shareInside(corner, part); share > 0) {
                    crossed[cell]->form += share * parts[part];
                }
            }
            addDemands(demands_[cell], *crossed[cell]);
        });
        // Summed in a fixed order, so that every run gives the same bits.
        const CellPull noPull = CellPull::Zero();
        for (int cell = 0; cell < count(demands_); ++cell) {
            const CellMatrix& plain = depths[cell] > 0 ? inner : outer;
            problem_.addQuadratic(
                {cell / v_.spans() * v_.size() + cell % v_.spans(), baseOrder, v_.size()},
                crossed[cell] ? crossed[cell]->form : plain,
                crossed[cell] ? crossed[cell]->pull : noPull);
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
        return std::clamp(0.5 + outline_.depth(centre, partSize / 2) / partSize, 0.0, 1.0);
    }

    void addDemands(std::span<const BorderDemand> demands, CellProblem& cell) const {
        std::vector<Term> all;
        all.reserve(3 * demands.size());
        for (const BorderDemand& demand : demands) {
            addTerms(demand, all);
        }
        if (!all.empty()) {
            const Eigen::Map<const Eigen::MatrixXd> terms(all.front().data(), cellUnknowns + 3,
                                                          count(all));
            cell.form.selfadjointView<Eigen::Lower>().rankUpdate(terms.topRows(cellUnknowns));
            cell.pull.noalias() = terms.topRows(cellUnknowns) * terms.bottomRows(3).transpose();
        }
    }

    void addTerms(const BorderDemand& demand, std::vector<Term>& terms) const {
        const FlatSample& sample = *demand.sample;
        const Vec2 across = cellSize_ * sample.inward;
        const BasisValues inU = u_.evaluate(sample.uv.x(), 2);
        const BasisValues inV = v_.evaluate(sample.uv.y(), 2);
        const std::array<Vec3, 3> targets{sample.border.point - origin_, cellSize_ * sample.slope,
                                          square(cellSize_) * sample.bend};
        const double trusted = demand.weight * trustAt(sample.uv);
        for (int order = 0; order <= static_cast<int>(demand.continuity); ++order) {
            const double scale =
                std::sqrt((order == 0 ? demand.weight : trusted) * borderWeights[order]);
            Term& term = terms.emplace_back(Term::Zero());
            term.tail<3>() = scale * targets[order];
            // Leibniz's rule for the derivative of this order along `across`.
            for (int byU = 0; byU <= order; ++byU) {
                double factor = byU > 0 && byU < order ? 2 * scale : scale;
                for (int k = 0; k < order; ++k) {
                    factor *= across[k < byU ? U : V];
                }
                for (Eigen::Index a = 0; a < baseOrder; ++a) {
                    term.segment<baseOrder>(a * baseOrder) +=
                        factor * inU.rows(byU, a) * inV.rows.row(order - byU).head<baseOrder>();
                }
            }
        }
    }

    OutlineIndex outline_;
    double cellSize_;
    Basis u_;
    Basis v_;
    Vec3 origin_;
    LeastSquares problem_;
    std::vector<std::vector<BorderDemand>> demands_; ///< For each cell.
    std::vector<std::pair<Vec2, double>> doubts_;    ///< For each corner, from 0 to 1.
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
