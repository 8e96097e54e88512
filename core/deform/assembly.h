#pragma once

#include "core/deform/net.h"
#include "core/shape/continuity.h"

namespace selvage {

/// A weighted sum over nodes, the same for x, y and z. A node may occur more than once.
using Functional = std::vector<std::pair<int, double>>;

inline Vec3 valueOf(const Functional& functional, const Triples& atNodes) {
    Vec3 sum = Vec3::Zero();
    for (const auto& [node, factor] : functional) {
        sum += factor * atNodes.row(node);
    }
    return sum;
}

/// A place on one of an assembly's nets.
struct NetPlace {
    int net = 0;
    Vec2 shares;
};

/// Nets in which control points that coincide are one node.
class Assembly {
public:
    explicit Assembly(std::vector<Net> nets);

    const std::vector<Net>& nets() const { return nets_; }
    int size() const { return static_cast<int>(positions_.rows()); }
    int node(int net, int point) const { return nodes_[net][point]; }
    const Triples& positions() const { return positions_; }
    /// One net's share of values at the nodes.
    Triples partOf(int net, const Triples& atNodes) const {
        return atNodes(nodes_[net], Eigen::all);
    }

    /// The sum that gives `mix` of the members of a jet.
    Functional functional(int net, const Stencil& stencil, const Vec<6>& mix) const;
    /// For each node, the force that holds it against bars to its neighbours (Guillet & Leon).
    std::vector<Functional> barForces(const Vec2& stiffness) const;
    /// Divided differences of an order. Their squares add up to the nets' bending for order 2, and
    /// to the unevenness of that for order 3.
    std::vector<Functional> differences(int order, const Vec2& stiffness) const;
    /// For each node, the unit normal of its net there, toward which `forces` point.
    Triples normals(const Triples& positions, const Triples& forces) const;
    /// Along the nets, each of which counts as one wide.
    std::vector<double> distancesFrom(std::span<const NetPlace> places) const;
    /// Sums that must not change if a join is to stay as smooth as it is.
    std::vector<Functional> ties(const std::array<int, 2>& nets, const std::array<Trim, 2>& trims,
                                 Continuity continuity) const;

private:
    std::vector<Net> nets_;
    std::vector<std::vector<int>> nodes_;
    Triples positions_;
};

} // namespace selvage
