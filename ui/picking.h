#pragma once

#include "render/camera.h"
#include "render/scene.h"

namespace selvage {

/// A loop of free edges, as the pointer meets it.
struct HoleOutline {
    std::set<EdgeId> edges;
    std::vector<Vec3> points;
    Vec3 near; ///< A point by which the fill command finds this loop.
    Vec3 centre;
    Vec3 axis;
    /// False for the outer border of a sheet, which only its edges pick.
    bool opening = true;
};

std::vector<HoleOutline> holeOutlines(const Scene& scene);

/// Where a polyline passes nearest to a pixel.
struct LineHit {
    double miss = infinity; ///< In pixels.
    Vec3 point = Vec3::Zero();
};

LineHit hitLine(const Camera& camera, const Vec2& pixel, std::span<const Vec3> points,
                bool closed = false);

/// What lies under the pointer; at most one member is set.
struct Pick {
    std::optional<PointRef> point;
    std::optional<ObjectId> object;
    const HoleOutline* hole = nullptr;
};

/// Finds things by their place on the screen. Only the control points of `shown` objects count.
struct Picker {
    const Scene& scene;
    const Camera& camera;
    const std::set<ObjectId>& shown;

    Pick pick(const Vec2& pixel, const std::vector<HoleOutline>& holes) const;
    std::set<PointRef> pointsWithin(const Box2& box) const;
    /// The objects that reach into the box.
    std::set<ObjectId> objectsWithin(const Box2& box) const;
};

} // namespace selvage
