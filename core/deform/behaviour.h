#pragma once

#include "core/deform/assembly.h"

namespace selvage {

/// What a shape makes least as it gives way. The first five are Guillet & Leon's criteria on a
/// network of bars: ini, loc, tot, pro and rot.
enum class Behaviour : int { KeepShape, Follow, Tighten, Relax, KeepSection, LeastBending };

inline constexpr std::array<std::string_view, 6> behaviourNames{
    "keep-shape", "follow", "tighten", "relax", "keep-section", "least-bending"};

/// Whether it changes the shape of its own accord, and so needs a fixed border.
inline bool reshapes(Behaviour behaviour) {
    return behaviour >= Behaviour::Tighten && behaviour <= Behaviour::KeepSection;
}

struct Manner {
    Behaviour behaviour = Behaviour::KeepShape;
    Vec2 stiffness = Vec2::Ones(); ///< Along u and v.

    bool operator==(const Manner&) const = default;
};

/// The forces at the nodes that a behaviour which reshapes would like in place of these.
inline Triples wishedForces(Behaviour behaviour, const Triples& forces, const Triples& normals) {
    if (behaviour == Behaviour::Tighten) {
        return Triples::Zero(forces.rows(), 3);
    }
    const Eigen::VectorXd amounts =
        behaviour == Behaviour::Relax
            ? Eigen::VectorXd(forces.cwiseProduct(normals).rowwise().sum())
            : Eigen::VectorXd(forces.rowwise().norm());
    return amounts.asDiagonal() * normals;
}

} // namespace selvage
