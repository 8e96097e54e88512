#include "core/document/shaping_setup.h"

namespace selvage {
namespace {

void fixPoints(Structure& structure, const Assembly& assembly, int net,
               std::span<const int> points) {
    for (const int point : points) {
        structure.fixed[assembly.node(net, point)] = true;
    }
}

void fixFreeBorders(Structure& structure, const ShapeGroup& group, const Assembly& assembly) {
    std::set<EdgeId> seams;
    for (const ShapeGroup::Seam& seam : group.seams) {
        seams.insert(seam.trims[0].edge);
    }
    for (int index = 0; index < count(assembly.nets()); ++index) {
        const Net& net = assembly.nets()[index];
        if (net.curve()) {
            fixPoints(structure, assembly, index,
                      net.pointsActingOn(std::array{Vec2(0, 0), Vec2(1, 0)}, 0));
            continue;
        }
        std::vector<bool> joined(net.control().points.size());
        for (const Trim& trim : net.face()->trims()) {
            for (const int point : seams.contains(trim.edge)
                                       ? net.pointsActingOn(placesAlong(*net.face(), trim), 0)
                                       : std::vector<int>()) {
                joined[point] = true;
            }
        }
        for (int point = 0; point < count(joined); ++point) {
            const int borders = (point / net.size(V) % (net.size(U) - 1) == 0 ? 1 : 0) +
                                (point % net.size(V) % (net.size(V) - 1) == 0 ? 1 : 0);
            if (borders > (joined[point] ? 1 : 0)) {
                structure.fixed[assembly.node(index, point)] = true;
            }
        }
    }
}

void fixBeyondReach(Structure& structure, const ShapingTask& task, const ShapeGroup& group,
                    const Assembly& assembly) {
    std::vector<NetPlace> centres;
    centres.reserve(task.centres.size());
    for (const Site& site : task.centres) {
        centres.push_back({group.indexOf(site.object), site.shares});
    }
    const std::vector<double> distances = assembly.distancesFrom(centres);
    const double reach = std::max(task.reach, 1.001 * std::ranges::min(distances));
    for (int node = 0; node < assembly.size(); ++node) {
        structure.fixed[node] = structure.fixed[node] || distances[node] > reach;
    }
}

/// Ribbons hold an ABC-surface's border whatever its base does, but if the base strays there, the
/// whole way back is crowded into the blend.
void tetherBase(Structure& structure, const Assembly& assembly, int index) {
    const Net& net = assembly.nets()[index];
    const Net base = net.base();
    const double cell = 1.0 / std::max(net.size(U), net.size(V));
    for (const Trim& trim : net.face()->trims()) {
        for (const Vec2& place : placesAlong(*net.face(), trim)) {
            if (net.stencilAt(place).factors.row(0).norm() > 1e-6) {
                continue; // No ribbon holds this edge.
            }
            const Stencil stencil = base.stencilAt(place);
            for (int member = 0; member < membersUpTo(2); ++member) {
                const double weight = member == 0 ? 20 : member < 3 ? 10 * cell : 6 * square(cell);
                structure.springs.push_back(
                    assembly.functional(index, stencil, weight * Vec<6>::Unit(member)));
            }
        }
    }
}

void addMirroring(Structure& structure, const ShapingTask& task, const Assembly& assembly) {
    const Vec3& normal = task.symmetry.normal;
    Mirroring& mirroring = structure.mirroring.emplace(Mirroring{
        std::vector(assembly.size(), -1), Mat3::Identity() - 2 * normal * normal.transpose()});
    for (int point = 0; point < count(task.symmetry.partners); ++point) {
        mirroring.partners[assembly.node(task.symmetric, point)] =
            assembly.node(task.symmetric, task.symmetry.partners[point]);
    }
}

/// A node that is held holds its mirror image.
void fixPartners(Structure& structure) {
    for (int node = 0; structure.mirroring && node < count(structure.fixed); ++node) {
        if (const int partner = structure.mirroring->partners[node];
            partner >= 0 && structure.fixed[node]) {
            structure.fixed[partner] = true;
        }
    }
}

} // namespace

Structure structureFor(const ShapingTask& task, const ShapeGroup& group, const Assembly& assembly) {
    Structure structure{std::vector<bool>(assembly.size())};
    for (const auto& [net, point] : task.frozen) {
        structure.fixed[assembly.node(net, point)] = true;
    }
    for (const auto& [members, trims, continuity] : group.seams) {
        if (const Net& net = assembly.nets()[members[0]]; members[1] < 0) {
            fixPoints(structure, assembly, members[0],
                      net.pointsActingOn(placesAlong(*net.face(), trims[0]),
                                         static_cast<int>(continuity)));
        } else {
            std::ranges::move(assembly.ties(members, trims, continuity),
                              std::back_inserter(structure.ties));
        }
    }
    if (task.symmetric >= 0) {
        addMirroring(structure, task, assembly);
    }
    const Behaviour behaviour = task.manner.behaviour;
    if (reshapes(behaviour)) {
        fixFreeBorders(structure, group, assembly);
    }
    fixPartners(structure);
    const std::vector<bool> held = structure.fixed;
    if (!task.centres.empty()) {
        ShapingTask both = task;
        for (const Site& centre : task.centres) { // The mirror image of a pull is within reach too.
            const Net& net = assembly.nets()[group.indexOf(centre.object)];
            if (group.indexOf(centre.object) == task.symmetric) {
                const Vec2 flips = net.sharesOf(task.symmetry.partners[0]) - net.sharesOf(0);
                both.centres.push_back(
                    {centre.object,
                     (flips.array() > 0.5).select(1 - centre.shares.array(), centre.shares)});
            }
        }
        fixBeyondReach(structure, both, group, assembly);
        fixPartners(structure);
    }
    if (behaviour == Behaviour::LeastBending) {
        structure.springs = assembly.differences(2, task.manner.stiffness);
    } else {
        // The force at a node that is merely out of reach counts, so that no kink forms there.
        structure.springs = assembly.barForces(task.manner.stiffness);
        for (int node = 0; node < assembly.size(); ++node) {
            if (reshapes(behaviour) ? structure.fixed[node] : held[node]) {
                structure.springs[node].clear();
            }
        }
    }
    // Forces alone would let a held border warp the shape beside it at no cost.
    if (behaviour < Behaviour::Tighten && std::ranges::count(held, true) > 0) {
        std::ranges::move(assembly.differences(2, 0.5 * task.manner.stiffness),
                          std::back_inserter(structure.springs));
    }
    for (int net = 0; net < count(assembly.nets()) && !reshapes(behaviour); ++net) {
        if (assembly.nets()[net].isBlended()) {
            tetherBase(structure, assembly, net);
        }
    }
    // Far lighter than the softest bend, and only there to decide what bending leaves open.
    int longest = 1;
    for (const Net& net : assembly.nets()) {
        longest = std::max({longest, net.size(U), net.size(V)});
    }
    structure.masses.setConstant(assembly.size(),
                                 std::max(1e-2 * std::pow(pi / longest, 4), 1e-11) *
                                     square(task.manner.stiffness.minCoeff()));
    for (const Site& site : task.sites) {
        const int net = group.indexOf(site.object);
        const Stencil stencil = net < 0 ? Stencil() : assembly.nets()[net].stencilAt(site.shares);
        for (int member = 0; member < membersUpTo(site.order); ++member) {
            structure.gauges.push_back(assembly.functional(net, stencil, Vec<6>::Unit(member)));
        }
    }
    for (const auto& [net, point] : task.moved) {
        structure.gauges.push_back({{assembly.node(net, point), 1}});
    }
    return structure;
}

} // namespace selvage
