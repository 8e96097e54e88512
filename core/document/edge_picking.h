#pragma once

#include "core/document/spot.h"
#include "core/fill/side_order.h"

namespace selvage {

/// A free edge of an object's face, or a plain curve.
struct PickedEdge {
    ObjectId object = 0;
    PickedSide side;
    int curve = 0; ///< Which of the object's curves it is.

    const Neighbour& neighbour() const { return side.path.neighbour(); }
};

/// Finds free edges and curves by points near them.
class EdgePicker {
public:
    /// With `only`, it knows just that object, even if it is hidden.
    explicit EdgePicker(const Document& document, ObjectId only = 0);

    enum class Curves : bool { Excluded, Included };

    /// Of an edge and a curve at one place it takes the edge, and none of the object `except`.
    /// Throws an Error if there is none.
    PickedEdge nearest(const Spot& spot, Curves curves, ObjectId except = 0) const;

    /// The edge or curve, and all that continue it without a corner.
    std::vector<PickedEdge> chain(const PickedEdge& start) const;

    const std::vector<PickedEdge>& all() const { return all_; }

private:
    std::vector<PickedEdge> all_;
};

/// Makes the part `range` of a free edge an edge of its own, and returns that.
EdgeId isolateStretch(Document& document, ObjectId id, EdgeId edge, Interval range);

} // namespace selvage
