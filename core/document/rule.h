#pragma once

#include "core/deform/behaviour.h"
#include "core/deform/settling.h"
#include "core/deform/shape_locks.h"
#include "core/document/features.h"

namespace selvage {

/// A place on an object, and the highest derivative that matters there.
struct Site {
    ObjectId object = 0;
    Vec2 shares = Vec2::Zero();
    int order = 0;

    bool operator==(const Site&) const = default;
};

/// Something that is asked of the jets at one or two sites.
struct Demand {
    std::vector<Site> sites;
    std::function<Miss(std::span<const SurfaceJet>)> miss;
    Miss now; ///< What that gave when the rule was derived.
};

/// Control points of one object that are each other's mirror images.
struct NetSymmetry {
    std::vector<int> partners;
    Vec3 point;
    Vec3 normal;

    Vec3 imageOf(const Vec3& place) const { return place - 2 * normal.dot(place - point) * normal; }
    bool operator==(const NetSymmetry&) const = default;
};

/// What a constraint that is switched on asks of an object.
struct Rule {
    ObjectId object = 0;
    std::vector<Demand> demands;
    std::vector<int> frozen; ///< Control points.
    std::optional<NetSymmetry> symmetry;
    std::optional<ShapeLock> lock;
    std::optional<Manner> manner;
    double size = 1; ///< Of the object, in mm.
    double miss = 0; ///< The largest, in mm.

    bool met() const { return miss <= 1e-6 * size; }
};

} // namespace selvage
