#pragma once

#include "core/base/polygon.h"
#include "core/shape/face.h"

namespace selvage {

/// Tells which parameters belong to a face. It must not outlive the face.
class TrimRegion {
public:
    explicit TrimRegion(const Face& face);

    /// Decided by the trim curves themselves, not by a polygon that stands in for them.
    bool contains(const Vec2& uv) const;

private:
    /// A stretch of a trim that is monotone in v; without a curve, the bridge over a gap.
    struct Stretch {
        const Curve2* curve;
        Interval range;
        Segment2 chord;
    };

    static bool passesRightOf(const Stretch& stretch, const Vec2& uv);

    std::vector<Stretch> stretches_;
};

} // namespace selvage
