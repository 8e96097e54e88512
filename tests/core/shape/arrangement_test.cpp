#include "core/shape/cutting.h"
#include "core/shape/integrals.h"
#include "core/spline/arcs.h"

#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

#include <numeric>

namespace selvage::test {
namespace {

/// The square from 0 to 10, whose parameters are x and y.
Face flatSquare() {
    const Basis side = Basis::uniform(1, 1, {0, 10});
    EdgeIds ids;
    return untrimmedFace(
        std::make_shared<NurbsSurface>(
            side, side, ControlPoints<3>{{{0, 0, 0}, {0, 10, 0}, {10, 0, 0}, {10, 10, 0}}, {}}),
        ids);
}

Cut ovalCut(const Vec2& centre, const Vec2& radii) {
    const NurbsCurve3 oval = ArcParameter({0, 2 * pi})
                                 .curve({centre.x(), centre.y(), 0}, radii.x() * Vec3::UnitX(),
                                        radii.y() * Vec3::UnitY());
    ControlPoints<2> control{{}, oval.control().weights};
    for (const Vec3& point : oval.control().points) {
        control.points.emplace_back(point.head<2>());
    }
    return {std::make_shared<NurbsCurve2>(oval.basis(), control), oval.domain()};
}

Cut lineCut(const Vec2& from, const Vec2& to) {
    return {std::make_shared<NurbsCurve2>(NurbsCurve2::line(from, to)), {}};
}

std::vector<double> regionAreas(const std::vector<Cut>& cuts) {
    const Face whole = flatSquare();
    const Arrangement arrangement = arrange(whole, cuts, 1e-6);
    std::vector<double> areas;
    for (const Region& region : arrangement.regions) {
        Face part{whole.surface, {}};
        for (const std::vector<PieceUse>& uses : region) {
            Loop& loop = part.loops.emplace_back();
            for (const PieceUse use : uses) {
                loop.push_back(arrangement.trimOf(use));
            }
        }
        areas.push_back(integrate(part).area);
    }
    std::ranges::sort(areas);
    return areas;
}

auto areasAre(const std::vector<double>& expected) {
    return testing::Pointwise(testing::DoubleNear(1e-4), expected);
}

TEST(Arrangement, TwoCrossingOvalsMakeFourRegions) {
    const double lens = 8 * pi / 3 - 2 * std::sqrt(3);
    EXPECT_THAT(regionAreas({ovalCut({4, 5}, {2, 2}), ovalCut({6, 5}, {2, 2})}),
                areasAre({lens, 4 * pi - lens, 4 * pi - lens, 100 - 8 * pi + lens}));
}

TEST(Arrangement, CurvesMayTouchMeetInThreesOrEndLoose) {
    EXPECT_THAT(regionAreas({ovalCut({3, 5}, {2, 2}), ovalCut({6, 5}, {1, 1})}),
                areasAre({pi, 4 * pi, 100 - 5 * pi}));
    EXPECT_THAT(regionAreas({ovalCut({5, 5}, {3, 3}), ovalCut({5, 7}, {1, 1})}),
                areasAre({pi, 8 * pi, 100 - 9 * pi}));
    EXPECT_THAT(regionAreas({ovalCut({5, 5}, {2, 2}), lineCut({-1, 3}, {11, 3})}),
                areasAre({4 * pi, 30, 70 - 4 * pi}));
    EXPECT_THAT(regionAreas({lineCut({0, 0}, {10, 10}), lineCut({0, 10}, {10, 0}),
                             lineCut({5, -1}, {5, 8})}),
                areasAre({12.5, 12.5, 25, 25, 25}));
}

TEST(Arrangement, RandomCutsShareOutTheWholeArea) {
    Random random(43);
    const Box2 around(Vec2(-2, -2), Vec2(12, 12));
    for (int trial = 0; trial < 30; ++trial) {
        std::vector<Cut> cuts;
        for (int i = 0; i < 3; ++i) {
            cuts.push_back(ovalCut(random.within(around), random.within({Vec2(1, 1), Vec2(5, 5)})));
            cuts.push_back(lineCut(random.within(around), random.within(around)));
        }
        const std::vector<double> areas = regionAreas(cuts);
        EXPECT_GT(areas.front(), 0);
        EXPECT_NEAR(std::accumulate(areas.begin(), areas.end(), 0.0), 100, 1e-4);
    }
}

TEST(Cutting, KeepsOneSideAndRefusesALooseEnd) {
    EdgeIds ids(100);
    const Face cut = cutFace(flatSquare(), std::array{lineCut({3, -1}, {3, 11})}, true, ids);
    EXPECT_NEAR(integrate(cut).area, 30, 1e-9);
    EXPECT_THAT([&] { cutFace(flatSquare(), std::array{lineCut({3, -1}, {3, 8})}, true, ids); },
                failsWith("all the way across", "3,8,0"));
}

} // namespace
} // namespace selvage::test
