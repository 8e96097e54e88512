#include "core/deform/response.h"

#include "core/base/error.h"
#include "core/base/parallel.h"

#include <Eigen/QR>
#include <Eigen/SparseCholesky>

namespace selvage {
namespace {

/// A mirrored displacement is the sum of two halves of a free one: each node's own, and the
/// reflection of its partner's.
Functional halfOf(Functional functional, const Mirroring& mirroring, bool partners) {
    for (auto& [node, factor] : functional) {
        const bool paired = mirroring.partners[node] >= 0;
        factor *= paired ? 0.5 : partners ? 0 : 1;
        node = paired && partners ? mirroring.partners[node] : node;
    }
    return functional;
}

std::vector<Functional> withHalves(const std::vector<Functional>& functionals,
                                   const std::optional<Mirroring>& mirroring) {
    if (!mirroring) {
        return functionals;
    }
    std::vector<Functional> halves;
    for (const bool partners : {false, true}) {
        for (const Functional& functional : functionals) {
            halves.push_back(halfOf(functional, *mirroring, partners));
        }
    }
    return halves;
}

} // namespace

/// With the stiffness K = L L', the energy is the squared length of L' x. In those coordinates a
/// tie is a direction that is left out.
class Response::Factors {
public:
    explicit Factors(const Structure& structure) : slots_(structure.fixed.size(), -1) {
        for (int node = 0; node < count(slots_); ++node) {
            if (!structure.fixed[node]) {
                slots_[node] = count(free_);
                free_.push_back(node);
            }
        }
        springs_ = columnsOf(structure.springs);
        Sparse stiffness = springs_ * Sparse(springs_.transpose());
        stiffness += Eigen::VectorXd(structure.masses(free_)).asDiagonal();
        if (!free_.empty()) {
            cholesky_.compute(stiffness);
            if (cholesky_.info() != Eigen::Success) {
                fail("the control net is too uneven to be solved for");
            }
            findTiedDirections(withHalves(structure.ties, structure.mirroring));
        }
    }

    /// L^-1 f for each functional f, without what the ties forbid.
    Eigen::MatrixXd forward(const std::vector<Functional>& functionals) const {
        return forward(Eigen::MatrixXd(columnsOf(functionals)));
    }
    Eigen::MatrixXd forwardOfSprings(const Triples& changes) const {
        return forward(Eigen::MatrixXd(springs_ * changes));
    }
    /// The displacements of all nodes.
    Eigen::MatrixXd backward(const Eigen::MatrixXd& columns) const {
        Eigen::MatrixXd all = Eigen::MatrixXd::Zero(count(slots_), columns.cols());
        parallelFor(free_.empty() ? 0 : static_cast<int>(columns.cols()), [&](int k) {
            all.col(k)(free_) =
                Eigen::VectorXd(cholesky_.permutationPinv() *
                                cholesky_.matrixU().solve(Eigen::VectorXd(columns.col(k))));
        });
        return all;
    }

private:
    using Sparse = Eigen::SparseMatrix<double>;

    Sparse columnsOf(const std::vector<Functional>& functionals) const {
        std::vector<Eigen::Triplet<double>> entries;
        for (int k = 0; k < count(functionals); ++k) {
            for (const auto& [node, factor] : functionals[k]) {
                if (slots_[node] >= 0) {
                    entries.emplace_back(slots_[node], k, factor);
                }
            }
        }
        Sparse columns(count(free_), count(functionals));
        columns.setFromTriplets(entries.begin(), entries.end());
        return columns;
    }

    Eigen::MatrixXd forward(Eigen::MatrixXd columns) const {
        parallelFor(free_.empty() ? 0 : static_cast<int>(columns.cols()), [&](int k) {
            columns.col(k) = cholesky_.matrixL().solve(
                Eigen::VectorXd(cholesky_.permutationP() * columns.col(k)));
        });
        if (tied_.cols() > 0) {
            columns -= tied_ * (tied_.transpose() * columns);
        }
        return columns;
    }

    void findTiedDirections(std::vector<Functional> ties) {
        // Ties repeat each other, and their rank is told best before the stiffness scales them.
        for (Functional& tie : ties) {
            double sum = 1e-300;
            for (const auto& [node, factor] : tie) {
                sum += std::abs(factor);
            }
            for (auto& [node, factor] : tie) {
                factor /= sum;
            }
        }
        const Sparse all = columnsOf(ties);
        std::vector<int> involved;
        const Eigen::VectorXd weights = all.cwiseAbs() * Eigen::VectorXd::Ones(all.cols());
        for (int slot = 0; slot < count(free_); ++slot) {
            if (weights[slot] > 1e-10) {
                involved.push_back(slot);
            }
        }
        if (involved.empty()) {
            return;
        }
        const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> pivoted(
            Eigen::MatrixXd(all)(involved, Eigen::all));
        const Eigen::Index rank = (pivoted.matrixQR().diagonal().array().abs() > 1e-10).count();
        Eigen::MatrixXd basis = Eigen::MatrixXd::Zero(count(free_), rank);
        basis(involved, Eigen::all) = Eigen::MatrixXd(
            pivoted.householderQ() * Eigen::MatrixXd::Identity(count(involved), rank));
        const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> scaled(forward(basis));
        tied_ = scaled.householderQ() * Eigen::MatrixXd::Identity(count(free_), rank);
    }

    std::vector<int> slots_; ///< For each node its index in `free_`, or -1.
    std::vector<int> free_;
    Sparse springs_;
    Eigen::SimplicialLLT<Sparse> cholesky_;
    Eigen::MatrixXd tied_; ///< Orthonormal columns.
};

Response::Response(Structure structure)
    : structure_(std::move(structure)), factors_(std::make_unique<Factors>(structure_)) {
    const Eigen::MatrixXd halfway =
        factors_->forward(withHalves(structure_.gauges, structure_.mirroring));
    compliances_[0] = halfway.transpose() * halfway;
    shapes_[0] = factors_->backward(halfway);
    if (!structure_.mirroring) {
        return;
    }
    const int m = count(structure_.gauges);
    const Eigen::MatrixXd gram = compliances_[0];
    compliances_ = {gram.topLeftCorner(m, m) + gram.bottomRightCorner(m, m),
                    gram.topRightCorner(m, m) + gram.bottomLeftCorner(m, m)};
    const Eigen::MatrixXd free = shapes_[0];
    shapes_ = {free.leftCols(m), free.rightCols(m)};
}

Response::~Response() = default;

Triples Response::symmetrised(const Triples& displacement) const {
    Triples even = displacement;
    for (int node = 0; structure_.mirroring && node < even.rows(); ++node) {
        if (const int partner = structure_.mirroring->partners[node]; partner >= 0) {
            even.row(node) = (displacement.row(node) +
                              displacement.row(partner) * structure_.mirroring->reflection) /
                             2;
        }
    }
    return even;
}

Mat3 Response::compliance(int a, int b) const {
    const Mat3 direct = compliances_[0](a, b) * Mat3::Identity();
    return structure_.mirroring ? direct + compliances_[1](a, b) * structure_.mirroring->reflection
                                : direct;
}

Triples Response::readingsUnder(const Triples& loads) const {
    Triples readings = compliances_[0] * loads;
    if (structure_.mirroring) {
        readings += compliances_[1] * loads * structure_.mirroring->reflection;
    }
    return readings;
}

Triples Response::displacementUnder(const Triples& loads) const {
    Triples displacement = Triples::Zero(shapes_[0].rows(), 3);
    // Column by column, since a general product would first copy the whole large matrix.
    for (int gauge = 0; gauge < loads.rows(); ++gauge) {
        displacement.noalias() += shapes_[0].col(gauge) * loads.row(gauge);
        if (structure_.mirroring) {
            displacement.noalias() +=
                shapes_[1].col(gauge) * (loads.row(gauge) * structure_.mirroring->reflection);
        }
    }
    return symmetrised(displacement);
}

Triples Response::driftFor(const Triples& changes) const {
    return symmetrised(factors_->backward(factors_->forwardOfSprings(changes)));
}

Triples valuesOf(std::span<const Functional> functionals, const Triples& atNodes) {
    Triples values(count(functionals), 3);
    for (int k = 0; k < count(functionals); ++k) {
        values.row(k) = valueOf(functionals[k], atNodes);
    }
    return values;
}

} // namespace selvage
