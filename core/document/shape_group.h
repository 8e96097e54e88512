#pragma once

#include "core/document/point_edit.h"
#include "core/document/rule.h"

namespace selvage {

/// The objects that give way together, and the constraints on them.
struct ShapeGroup {
    /// A join that must stay as smooth as it is.
    struct Seam {
        std::array<int, 2> members; ///< The second is -1 where the other side cannot move.
        std::array<Trim, 2> trims;
        Continuity continuity;
    };

    std::vector<ObjectId> members;
    std::vector<Seam> seams;

    /// -1 for an object that is no member.
    int indexOf(ObjectId id) const;
};

/// The seeds, what constraints tie to them, and the surfaces joined to those nearby. A join that
/// one side keeps by following the other is no seam.
ShapeGroup groupAround(const Document& document, const std::set<ObjectId>& seeds);

/// The constraints that are switched on and bear on any of the objects.
std::vector<const Entry*> constraintsOn(const Document& document,
                                        std::span<const ObjectId> objects);

/// The control points of an object that its constraints freeze.
std::set<int> frozenPoints(const Document& document, ObjectId id);
std::vector<ShapeLock> locksOn(const Document& document, ObjectId id);

/// Takes frozen points out of a move, and cuts it back to what shape locks allow. Returns whether a
/// lock has changed it.
bool restrainMove(const Document& document, PointOffsets& offsets);

} // namespace selvage
