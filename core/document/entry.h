#pragma once

#include "core/document/object.h"
#include "core/fill/corners.h"

namespace selvage {

/// An object with what has been derived from it.
struct Entry {
    Object object;
    FacePtr face;      ///< Null for an object that is no face, or that failed.
    std::string error; ///< Why it failed. It keeps its inputs, and recovers when they allow.
    std::optional<Vec3> errorPlace;

    std::vector<Disagreement> corners;
    std::vector<double> widths; ///< Of each side's blend, in mm, whether given or by default.
    double moved = 0;           ///< How far a matched surface lies from its source, in mm.

    Sculpt sculpt;                      ///< The net of a fill's base.
    std::vector<RibbonHandles> ribbons; ///< A fill's free ones.
    /// A fill's points to drag: those of its base unless it is fitted, then those of its ribbons.
    std::vector<Vec3> handles;

    /// The points that can be dragged.
    std::span<const Vec3> controlPoints() const {
        return handles.empty() ? object.controlPoints() : handles;
    }
    /// How many of them form a net, as rows and columns; a curve has one row.
    std::array<int, 2> netSize() const;
    /// Which of them are worth showing. Much of a fill's base lies outside its border.
    std::vector<bool> shownPoints() const;
    /// The edges of the face that belong to one of the object's sides.
    std::vector<EdgeId> edgesOfSide(int side) const;
};

using EntryPtr = std::shared_ptr<const Entry>;

} // namespace selvage
