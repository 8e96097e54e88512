#include "core/spline/surface.h"

#include "core/spline/crossings.h"
#include "core/spline/local_shape.h"

namespace selvage {

void Surface::evaluatePoints(std::span<const Vec2> uvs, std::span<OrientedPoint> out) const {
    for (int i = 0; i < count(uvs); ++i) {
        const SurfaceJet jet = evaluate(uvs[i]);
        out[i] = {jet.value, normalAt(*this, uvs[i], jet)};
    }
}

std::vector<double> Surface::breaksAlong(const Curve2& curve, Interval range) const {
    return breaksAcrossGrid(curve, range, breaks(U), breaks(V));
}

} // namespace selvage
