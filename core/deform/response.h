#pragma once

#include "core/deform/assembly.h"

#include <optional>

namespace selvage {

/// Nodes that move as each other's mirror images.
struct Mirroring {
    std::vector<int> partners; ///< For each node; -1 where it has none.
    Mat3 reflection;
};

/// Nodes that resist being moved: the energy is the sum of the squares of the springs' changes,
/// and of each node's own move times its mass.
struct Structure {
    std::vector<bool> fixed;
    std::vector<Functional> springs;
    Eigen::VectorXd masses;
    std::vector<Functional> ties;   ///< These never change.
    std::vector<Functional> gauges; ///< These are read, and loads act on them.
    std::optional<Mirroring> mirroring;
};

/// How a structure answers loads on its gauges. All that costs time is done once, when it is made.
class Response {
public:
    explicit Response(Structure structure);
    Response(const Response&) = delete;
    Response& operator=(const Response&) = delete;
    ~Response();

    const Structure& structure() const { return structure_; }
    /// How gauge `a` moves under a load on gauge `b`.
    Mat3 compliance(int a, int b) const;
    Triples readingsUnder(const Triples& loads) const;
    /// Exactly zero at fixed nodes.
    Triples displacementUnder(const Triples& loads) const;
    /// The displacement that comes nearest to changing each spring by its row of `changes`.
    Triples driftFor(const Triples& changes) const;

private:
    class Factors;

    Triples symmetrised(const Triples& displacement) const;

    Structure structure_;
    std::unique_ptr<const Factors> factors_;
    // The second of each acts on the loads' mirror images, and is empty without mirroring.
    std::array<Eigen::MatrixXd, 2> compliances_;
    std::array<Eigen::MatrixXd, 2> shapes_;
};

Triples valuesOf(std::span<const Functional> functionals, const Triples& atNodes);

} // namespace selvage
