#include "core/fill/grid_fit.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

TEST(GridSpline, IsTheNurbsSurfaceOnItsKnotsAndKeepsItsShapeWhenSubdivided) {
    Random random(21);
    GridSpline spline{{{3, 5}, 7}};
    for (int i = 0; i < spline.grid.pointCount(); ++i) {
        spline.points.push_back(random.point(10));
    }
    const NurbsSurface surface = spline.surface();
    for (const GridSpline& same : {spline, spline.subdivided(2)}) {
        for (int trial = 0; trial < 50; ++trial) {
            const Vec2 uv = random.within(surface.domain());
            const SurfaceJet error = same.evaluate(uv) - surface.evaluate(uv);
            for (const Vec3& part :
                 {error.value, error.du, error.dv, error.duu, error.duv, error.dvv}) {
                EXPECT_LT(part.norm(), 1e-12);
            }
        }
    }
}

// A clamped round plate whose rim is tilted bends into a paraboloid.
TEST(GridFit, SolvesTheClampedPlateOnWideAndTallGrids) {
    Outline disc{{Polygon()}};
    std::vector<Wish> wishes;
    for (int i = 0; i < 200; ++i) {
        const Vec2 outward(std::cos(i * pi / 100), std::sin(i * pi / 100));
        disc.loops[0].emplace_back(10 * outward);
        wishes.push_back({10 * outward, outward, 0, Vec3::Zero(), 1e6});
        wishes.push_back({10 * outward, outward, 1, Vec3(0, 0, -2), 1e6});
    }
    for (const BaseSpans spans : {BaseSpans{24, 9}, BaseSpans{9, 24}}) {
        for (const auto unknowns : {GridFit::Unknowns::All, GridFit::Unknowns::ActingInside}) {
            const GridSpline plate =
                GridFit(
                    {spans, 2.5}, disc, wishes, [](const Vec2&) { return Stiffness(0, 0, 1, 0); },
                    unknowns)
                    .solve();
            for (const double x : subdivided({-7, 7}, 9)) {
                EXPECT_TRUE(isNear(plate.evaluate({x, x}).value, Vec3(0, 0, 10 - x * x / 5), 0.05));
            }
        }
    }
}

} // namespace
} // namespace selvage::test
