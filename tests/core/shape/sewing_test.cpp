#include "core/analysis/joins.h"
#include "core/document/joining.h"
#include "core/shape/holes.h"
#include "core/shape/integrals.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

NurbsSurface parallelogram(const Vec3& corner, const Vec3& u, const Vec3& v) {
    return {Basis::bezier(1),
            Basis::bezier(1),
            {.points = {corner, corner + v, corner + u, corner + u + v}}};
}

NurbsSurface tile(double x, double y, double width = 1, double height = 1) {
    return parallelogram({x, y, 0}, {width, 0, 0}, {0, height, 0});
}

TEST(Sewing, ClosesACubeOfLooseFacesAndTurnsThemOutward) {
    std::vector<NurbsSurface> sides;
    for (int axis = 0; axis < 3; ++axis) {
        for (const double offset : {0.0, 1.0}) {
            sides.push_back(parallelogram(offset * Vec3::Unit(axis), Vec3::Unit((axis + 1) % 3),
                                          Vec3::Unit((axis + 2) % 3)));
        }
    }
    const Model model = documentOf(sides).faces().model;
    EXPECT_EQ(model.freeEdgeCount(), 0);
    EXPECT_EQ(count(model.edges()), 12);
    EXPECT_EQ(model.vertexCount(), 8);
    double volume = 0;
    for (const FacePtr& face : model.faces()) {
        volume += integrate(*face, Vec3::Constant(0.3)).volume;
    }
    EXPECT_NEAR(volume, 1, 1e-12);
    for (const Join& join : measureJoins(model)) {
        EXPECT_NEAR(join.error.angle, 90, 1e-10);
    }
}

TEST(Sewing, SplitsEdgesThatMeetSeveral) {
    const Model bricks =
        documentOf({tile(0, 0, 3), tile(0, 1, 0.7), tile(0.7, 1, 1.3), tile(2, 1, 2)})
            .faces()
            .model;
    EXPECT_EQ(count(measureJoins(bricks)), 5);
    double freeLength = 0;
    for (const Edge& edge : bricks.edges()) {
        freeLength += edge.free() ? bricks.path(edge.uses[0]).roughLength() : 0;
    }
    EXPECT_NEAR(freeLength, 12, 1e-9);
}

TEST(Sewing, JoinsOnlyWithinTheTolerance) {
    Document document = documentOf({tile(0, 0), tile(1.01, 0)});
    joinSurfaces(document, 0.009);
    EXPECT_EQ(document.faces().model.freeEdgeCount(), 8);
    joinSurfaces(document, 0.011);
    const std::vector<Join> joins = measureJoins(document.faces().model);
    ASSERT_EQ(count(joins), 1);
    EXPECT_NEAR(joins[0].error.gap, 0.01, 1e-12);
}

TEST(Sewing, ClosesSeamsAndJoinsCirclesWithDifferentSeams) {
    EXPECT_EQ(documentOf({torus(30, 10)}).faces().model.freeEdgeCount(), 0);
    const NurbsSurface cap = sphere(5, Vec3::Zero(), {-pi / 2, 0});
    std::vector<Vec3> turned = cap.control().points;
    for (Vec3& point : turned) {
        point = Eigen::AngleAxisd(1, Vec3::UnitZ()) * point;
    }
    const Model cup = documentOf({cylinder(5, 10), cap.withPoints(turned)}).faces().model;
    EXPECT_EQ(cup.freeEdgeCount(), 1);
    JoinError worst;
    for (const Join& join : measureJoins(cup)) {
        worst.include(join.error);
    }
    EXPECT_LT(worst.gap, 1e-10);
    EXPECT_LT(worst.angle, 1e-6);
    EXPECT_NEAR(worst.curvature, 1.0 / 5, 1e-5);
}

TEST(Holes, ARingHasAnInnerAndAnOuterLoop) {
    const Ring ring = randomRing(1, 6);
    const Model model = documentOf(ring.patches).faces().model;
    const HoleFinder finder(model);
    EXPECT_EQ(count(finder.all()), 2);
    const Hole hole = finder.nearest(Vec3::Zero());
    ASSERT_EQ(count(hole), 6);
    for (const HoleSide& side : hole) {
        EXPECT_EQ(model.path(side.trim).uv(0.5).y(), 0);
    }
}

TEST(Holes, FacesThatTouchOnlyAtCornersEncloseOne) {
    const Model model = documentOf({tile(1, 0), tile(0, 1), tile(2, 1), tile(1, 2)}).faces().model;
    std::set<int> faces;
    for (const HoleSide& side : HoleFinder(model).nearest({1.5, 1.4, 0})) {
        faces.insert(side.trim.face);
        EXPECT_NEAR((model.path(side.trim).point(0.5) - Vec3(1.5, 1.5, 0)).norm(), 0.5, 1e-12);
    }
    EXPECT_EQ(count(faces), 4);
}

TEST(Holes, AClosedModelHasNone) {
    const Model model = documentOf({sphere(1)}).faces().model;
    EXPECT_THAT([&] { HoleFinder(model).nearest(Vec3::Zero()); }, failsWith("no free edges"));
}

} // namespace
} // namespace selvage::test
