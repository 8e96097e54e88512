#include "core/shape/intersection.h"
#include "core/spline/descent.h"
#include "tests/support/modelling_checks.h"
#include "tests/support/peer.h"

namespace selvage::test {
namespace {

/// Only points that lie on both faces count, since the peer's curves stray from them in places.
double farthestOfCurves(const std::vector<NurbsCurve3>& from, const std::vector<NurbsCurve3>& to,
                        const std::array<FacePtr, 2>& faces) {
    const NearestPointFinder first({faces[0]});
    const NearestPointFinder second({faces[1]});
    const auto distance = [&](const Vec3& point) {
        if (first.nearest(point).distance + second.nearest(point).distance > 0.002) {
            return 0.0;
        }
        double nearest = infinity;
        for (const NurbsCurve3& curve : to) {
            nearest = std::min(nearest,
                               (curve.evaluate(nearestOnCurve(curve, point)).value - point).norm());
        }
        return nearest;
    };
    double farthest = 0;
    for (const NurbsCurve3& curve : from) {
        farthest = std::max(farthest, worstOver(pointsOn(curve, 10), distance));
    }
    return farthest;
}

TEST(Intersection, FindsTheBranchesThatOpenCascadeFinds) {
    for (const CrossingPair& pair : crossingPairs()) {
        SCOPED_TRACE(pair.name);
        std::vector<NurbsCurve3> ours;
        const std::array faces{documentOf({pair.first}).faces().model.faces()[0],
                               documentOf({pair.second}).faces().model.faces()[0]};
        for (const IntersectionArc& arc : intersect(*faces[0], *faces[1], 1e-4)) {
            ours.push_back(arc.inSpace->part(arc.range));
        }
        double seconds = 0;
        const std::vector<NurbsCurve3> theirs =
            peerIntersection(pair.first, pair.second, 1e-4, seconds);
        EXPECT_EQ(chained(ours, 0.01).size(), chained(theirs, 0.01).size());
        EXPECT_LT(farthestOfCurves(theirs, ours, faces), 0.02);
        for (const NurbsCurve3& curve : ours) {
            EXPECT_LT(farthestFrom(*faces[0], pointsOn(curve)), 1e-4);
            EXPECT_LT(farthestFrom(*faces[1], pointsOn(curve)), 1e-4);
        }
    }
}

} // namespace
} // namespace selvage::test
