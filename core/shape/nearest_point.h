#pragma once

#include "core/base/box_tree.h"
#include "core/shape/trim_region.h"

namespace selvage {

struct FacePoint {
    int face = -1;
    Vec2 uv = Vec2::Zero();
    double distance = infinity;
};

/// Finds the nearest point of a set of trimmed faces, on the exact surfaces. It descends from
/// every small cell and stretch of border whose box could hold a nearer point.
class NearestPointFinder {
public:
    explicit NearestPointFinder(std::vector<FacePtr> faces);

    /// `face` is -1 only where there are no faces.
    FacePoint nearest(const Vec3& target) const;

private:
    /// A cell of a face's domain, or with `trim` a stretch of its border.
    struct Seed {
        int face;
        const Trim* trim;
        Interval range;
        Vec2 centre;
    };

    void seedInterior(int face, std::vector<Box3>& boxes);
    void seedBorder(int face, std::vector<Box3>& boxes);
    void improve(const Seed& seed, const Vec3& target, FacePoint& best) const;

    std::vector<FacePtr> faces_;
    std::vector<TrimRegion> regions_;
    std::vector<Seed> seeds_;
    BoxTree tree_;
};

} // namespace selvage
