#pragma once

#include "core/base/polygon.h"
#include "core/spline/curve.h"
#include "core/spline/local_shape.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <ranges>

namespace selvage {

/// Names an edge for as long as it exists, in saved files too. Trims with the same id are joined.
using EdgeId = std::int64_t;

/// The id of a trim that has collapsed to a point in space, as at the pole of a sphere.
inline constexpr EdgeId noEdge = 0;

/// One piece of a face's border, in the domain of its surface.
struct Trim {
    std::shared_ptr<const Curve2> curve;
    Interval range; ///< The part of `curve` in use, running with the face on its left.
    EdgeId edge = noEdge;
    bool reversed = false; ///< Whether the trim runs against its edge.

    bool collapsed() const { return edge == noEdge; }
    bool operator==(const Trim&) const = default;
};

using Loop = std::vector<Trim>;

/// The part of a surface that its loops enclose.
struct Face {
    std::shared_ptr<const Surface> surface;
    std::vector<Loop> loops;
    bool flipped = false; ///< Whether the face's normal opposes du x dv.

    /// The trims of all loops, in order.
    auto trims() const& { return std::views::join(loops); }
    auto trims() & { return std::views::join(loops); }
    void trims() && = delete;
    std::vector<Trim> trimList() const;

    /// The first trim on an edge, or null.
    const Trim* trimOn(EdgeId edge) const;

    LocalShape shapeAt(const Vec2& uv) const {
        const LocalShape shape = selvage::shapeAt(*surface, uv);
        return flipped ? shape.flipped() : shape;
    }
};

using FacePtr = std::shared_ptr<const Face>;

/// Hands out edge ids that are not in use.
class EdgeIds {
public:
    explicit EdgeIds(EdgeId first = 1) : next_(first) {}
    EdgeId take() { return next_++; }
    EdgeId peek() const { return next_; }

private:
    EdgeId next_;
};

/// Counter-clockwise round `box`, with new edges.
Loop rectangleLoop(const Box2& box, EdgeIds& ids);

/// The whole of `surface`, with a new edge on each side that has not collapsed.
Face untrimmedFace(std::shared_ptr<const Surface> surface, EdgeIds& ids);

/// Samples of a loop in the domain, `steps` for each span of its curves.
Polygon outlineOf(const Loop& loop, int steps);

/// Moves the trims, which must be NURBS curves, by an affine map of the domain.
void mapTrims(Face& face, const std::function<Vec2(const Vec2&)>& map);

/// A box round the face's trims in the domain, from samples.
Box2 trimBounds(const Face& face);

/// A box round the face in space, from samples: good for scales, too rough for measuring.
Box3 roughBounds(const Face& face);
Box3 roughBounds(std::span<const FacePtr> faces);

} // namespace selvage
