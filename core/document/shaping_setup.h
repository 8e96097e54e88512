#pragma once

#include "core/document/shape_group.h"

namespace selvage {

/// All that a solve's factorisation depends on, beside the shapes themselves.
struct ShapingTask {
    std::vector<Site> sites;
    /// Control points that have been moved by hand, as members of the group and indices.
    std::vector<std::array<int, 2>> moved;
    std::vector<std::array<int, 2>> frozen;
    int symmetric = -1; ///< The member to which `symmetry` applies.
    NetSymmetry symmetry{{}, Vec3::Zero(), Vec3::Zero()};
    Manner manner;
    /// Only points within `reach` of one of these sites move; with none, all do.
    std::vector<Site> centres;
    double reach = infinity;

    bool operator==(const ShapingTask&) const = default;
};

/// The gauges are the members of each site's jet in turn, and then the points that were moved.
Structure structureFor(const ShapingTask& task, const ShapeGroup& group, const Assembly& assembly);

} // namespace selvage
