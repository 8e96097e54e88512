#pragma once

#include "ui/pick_index.h"

namespace selvage {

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

/// Whether it is visible, not locked, and of a kind that the selection filter lets through.
bool isSelectable(const Entry& entry);

/// Finds things by their place on the screen. Only the control points of `shown` objects count.
struct Picker {
    const Scene& scene;
    const PickIndex& index;
    const Camera& camera;
    const std::set<ObjectId>& shown;
    bool selecting = true; ///< A tool, in contrast, finds any object and no holes.

    bool accepts(ObjectId id) const;
    Pick pick(const Vec2& pixel) const;
    std::optional<PointRef> pointAt(const Vec2& pixel) const;
    std::set<PointRef> pointsWithin(const Box2& box) const;
    /// The objects that reach into the box.
    std::set<ObjectId> objectsWithin(const Box2& box) const;
};

} // namespace selvage
