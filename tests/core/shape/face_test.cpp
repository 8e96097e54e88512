#include "core/analysis/measures.h"
#include "core/shape/integrals.h"
#include "core/shape/nearest_point.h"
#include "core/spline/sweeps.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

/// A 10 mm square in the plane z = 0, with a round hole of radius 3 in its middle.
FacePtr squareWithHole() {
    EdgeIds ids;
    const NurbsCurve3 side(Basis::clamped(1, {0, 10}), {.points = {{0, 0, 0}, {10, 0, 0}}});
    Face face =
        untrimmedFace(std::make_shared<NurbsSurface>(extrude(side, Vec3::UnitY(), {0, 10})), ids);
    const NurbsCurve3 circle = ArcParameter({0, 2 * pi}).curve({5, 5, 0}, {3, 0, 0}, {0, -3, 0});
    ControlPoints<2> control{.weights = circle.control().weights};
    for (const Vec3& point : circle.control().points) {
        control.points.emplace_back(point.head<2>());
    }
    face.loops.push_back(
        {{std::make_shared<NurbsCurve2>(circle.basis(), control), circle.domain(), ids.take()}});
    return std::make_shared<Face>(face);
}

TEST(TrimRegion, FollowsTheTrueCurve) {
    const FacePtr face = squareWithHole();
    const TrimRegion region(*face);
    for (const double angle : subdivided({0, 2 * pi}, 97)) {
        const Vec2 direction(std::cos(angle), std::sin(angle));
        EXPECT_TRUE(region.contains(Vec2(5, 5) + (3 + 1e-9) * direction));
        EXPECT_FALSE(region.contains(Vec2(5, 5) + (3 - 1e-9) * direction));
    }
    EXPECT_FALSE(region.contains({11, 5}));
}

TEST(Integrals, MatchClosedForms) {
    EXPECT_NEAR(integrate(*squareWithHole()).area, 100 - 9 * pi, 1e-5);
    const FaceIntegrals ring = integrate(*documentOf({torus(30, 10)}).at(1).face);
    EXPECT_NEAR(ring.area / (4 * pi * pi * 300), 1, 1e-7);
    EXPECT_NEAR(ring.volume / (2 * pi * pi * 3000), 1, 1e-7);
}

TEST(ExactBounds, TouchASphere) {
    const Box3 box = exactBounds(documentOf({sphere(5, {1, 2, 3})}).faces().model);
    EXPECT_TRUE(isNear(box.min(), Vec3(-4, -3, -2), 1e-8));
    EXPECT_TRUE(isNear(box.max(), Vec3(6, 7, 8), 1e-8));
}

TEST(NearestPoint, KeepsOutOfAHole) {
    const NearestPointFinder finder({squareWithHole()});
    EXPECT_NEAR(finder.nearest({6, 5, 4}).distance, std::hypot(2, 4), 1e-12);
    EXPECT_NEAR(finder.nearest({1, 1, -4}).distance, 4, 1e-12);
    EXPECT_NEAR(finder.nearest({13, 14, 0}).distance, 5, 1e-12);
}

TEST(NearestPoint, MatchesClosedFormsOnATorusAndASphere) {
    Random random(8);
    const NearestPointFinder ring({documentOf({torus(30, 10)}).at(1).face});
    const NearestPointFinder ball({documentOf({sphere(20)}).at(1).face});
    for (int trial = 0; trial < 200; ++trial) {
        Vec3 p = random.point(60);
        if (trial % 4 == 0) {
            p.head<2>() *= 1e-3; // Near the poles.
        }
        EXPECT_NEAR(ring.nearest(p).distance,
                    std::abs(std::hypot(p.head<2>().norm() - 30, p.z()) - 10), 1e-9);
        EXPECT_NEAR(ball.nearest(p).distance, std::abs(p.norm() - 20), 1e-9);
    }
}

TEST(NearestPoint, IsNeverBeatenByDenseSampling) {
    Random random(9);
    for (int trial = 0; trial < 60; ++trial) {
        const NurbsSurface sheet =
            wavySheet(random, Basis::uniform(3, 6), Basis::uniform(2, 7), true);
        const Vec3 target = Vec3(50, 50, 0) + random.point(70);
        double sampled = infinity;
        for (const double u : subdivided({0, 1}, 80)) {
            for (const double v : subdivided({0, 1}, 80)) {
                sampled = std::min(sampled, (sheet.evaluate({u, v}).value - target).norm());
            }
        }
        EXPECT_LE(NearestPointFinder({documentOf({sheet}).at(1).face}).nearest(target).distance,
                  sampled + 1e-12);
    }
}

} // namespace
} // namespace selvage::test
