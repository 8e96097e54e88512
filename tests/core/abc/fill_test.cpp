#include "core/abc/abc_surface.h"
#include "core/io/cad_document.h"
#include "core/io/text_input.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"
#include "tests/support/mesh_checks.h"

#include <nlohmann/json.hpp>

namespace selvage::test {
namespace {

/// The largest error in a principal curvature, as a share of the graph's largest.
double curvatureError(const Face& fill, const Graph& graph) {
    double error = 0;
    double largest = 0;
    for (const LocalShape& shape : shapesInside(fill)) {
        const Vec2 known = graph.at(shape.point.head<2>()).principal();
        error =
            std::max(error, ((shape.normal.z() > 0 ? shape : shape.flipped()).principal() - known)
                                .cwiseAbs()
                                .maxCoeff());
        largest = std::max(largest, known.cwiseAbs().maxCoeff());
    }
    return error / largest;
}

class SharedRing : public testing::TestWithParam<std::string> {};

TEST_P(SharedRing, IsFilledExactlyFairlyAndLightly) {
    REQUIRE_SHARED_FILES();
    const auto answer = nlohmann::json::parse(readText(shared("holes/" + GetParam() + ".json")));
    Graph graph;
    for (int k = 0; k < 25; ++k) {
        graph.c(k / 5, k % 5) = answer["coefficients"][k / 5][k % 5];
    }
    Editor editor;
    editor.open(shared("holes/" + GetParam() + ".step"));
    editor.execute("fill " + pointWord(Vec3(answer["near"].get<std::vector<double>>().data())));
    EXPECT_EQ(faceNamed(editor, "fill").loops[0].size(), answer["sides"].size());
    expectExact(worstJoinOf(editor));
    EXPECT_LT(curvatureError(faceNamed(editor, "fill"), graph), 0.02);

    const CadDocument written =
        prepareForCad(editor.document(), defaultCadTolerance, false, Progress::unwatched());
    EXPECT_LE(written.document.at(written.document.named("fill")).controlPoints().size(), 400);
    EXPECT_THAT(written.report.warnings, testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Holes, SharedRing,
                         testing::Values("3-sided", "4-sided", "5-sided", "6-sided", "L", "flat",
                                         "slot", "star"));

TEST(Fill, RandomRingsAreFilledExactlyAndFairly) {
    for (unsigned seed = 1; seed <= 24; ++seed) {
        SCOPED_TRACE(seed);
        const Ring ring = randomRing(seed, 3 + static_cast<int>(seed % 6));
        const Editor editor = filledRing(ring);
        expectExact(worstJoinOf(editor));
        EXPECT_LT(curvatureError(faceNamed(editor, "fill"), ring.graph), 0.03);
    }
}

// Joins compare the fill with its neighbours; this compares it with the closed form instead.
TEST(Fill, ItsBorderLiesOnTheKnownSurface) {
    const Ring ring = randomRing(3, 5);
    const Editor editor = filledRing(ring);
    const Face& fill = faceNamed(editor, "fill");
    for (const Trim& trim : fill.loops[0]) {
        for (const double fraction : {0.0, 1e-9, 1e-6, 1e-3, 0.2, 0.5, 0.9, 1 - 1e-5, 1.0}) {
            LocalShape shape = fill.shapeAt(trim.curve->evaluate(trim.range.at(fraction)).value);
            if (shape.normal.z() < 0) {
                shape = shape.flipped();
            }
            const LocalShape known = ring.graph.at(shape.point.head<2>());
            expectExact({(shape.point - known.point).norm(),
                         degrees(angleBetween(shape.normal, known.normal)),
                         curvatureDifference(shape, known)});
        }
    }
}

TEST(Fill, ItsDerivativesAreThoseOfItsPoints) {
    Editor editor = filledRing(randomRing(4, 5));
    editor.execute("move-points 0,0,12 s1[4,1]");
    const Surface& surface = *faceNamed(editor, "fill").surface;
    const TrimRegion region(faceNamed(editor, "fill"));
    Random random(10);
    for (int trial = 0; trial < 1000; ++trial) {
        const Vec2 uv = random.within(surface.domain());
        if (!region.contains(uv)) {
            continue;
        }
        const Vec2 step = 1e-4 * random.point(1).head<2>().normalized();
        const SurfaceJet difference = surface.evaluate(uv + step) - surface.evaluate(uv - step);
        const SurfaceJet jet = surface.evaluate(uv);
        EXPECT_TRUE(isNear(difference.value / 2, jet.first(step), 1e-12));
        EXPECT_TRUE(isNear(difference.du / 2, jet.second(step, Vec2::UnitX()), 1e-11));
        EXPECT_TRUE(isNear(difference.dv / 2, jet.second(step, Vec2::UnitY()), 1e-11));
    }
}

TEST(Fill, LowerContinuitiesMeasurablyDiffer) {
    const Ring ring = randomRing(5, 5);
    const JoinError tangent = worstJoinOf(filledRing(ring, "g1"));
    expectExact(tangent, Continuity::G1);
    EXPECT_GT(tangent.curvature, 1e-5);
    const JoinError position = worstJoinOf(filledRing(ring, "g0"));
    expectExact(position, Continuity::G0);
    EXPECT_GT(position.angle, 1);
}

TEST(Fill, EachSideHasItsOwnContinuity) {
    Editor editor = filledRing(randomRing(6, 5));
    editor.execute("continuity fill g0 side=2");
    editor.execute("continuity fill g1 side=3");
    const Faces faces = editor.document().faces();
    const Fill& fill =
        std::get<Fill>(editor.document().at(editor.document().named("fill")).object.definition);
    for (const FillSide& side : fill.sides) {
        const Edge& edge = faces.model.edges()[faces.model.findEdge(side.edge)];
        const JoinError error = measureJoin(faces.model, edge.uses[0], edge.uses[1]).error;
        expectExact(error, side.style.continuity);
        EXPECT_EQ(error.curvature > 1e-6, side.style.continuity < Continuity::G2);
    }
}

TEST(Fill, StaysExactWhenAnyControlPointOfANeighbourMoves) {
    Editor editor = filledRing(randomRing(7, 4));
    Random random(11);
    for (int k = 0; k < 45; ++k) {
        SCOPED_TRACE(k);
        const double reach =
            k % 40 == 0 ? 2 : 6; // More would turn a corner of the hole right over.
        editor.preview(
            fmt::format("move-points {} s2[{},{}]", pointWord(random.point(reach)), k / 5, k % 5));
        expectExact(worstJoinOf(editor));
    }
}

TEST(Fill, HasNoCreaseInsideWhereANeighbourHasKnots) {
    Ring ring = randomRing(8, 4);
    ring.patches[0] = withKnots(ring.patches[0], U, std::vector(6, 0.4)); // Only C2 there.
    Editor editor = filledRing(ring);
    editor.execute("move-points 0,0,2 s1[5,0] s1[6,1]");
    expectExact(worstJoinOf(editor));
    // Across the ribbons' knot lines and corners, derivatives must not jump.
    const auto& surface = dynamic_cast<const AbcSurface&>(*faceNamed(editor, "fill").surface);
    for (const AbcSide& side : surface.sides()) {
        for (const double p : side.ribbon.breaks(U)) {
            const SurfaceJet jump = side.ribbon.evaluate({p + 1e-12, side.width() / 2}) -
                                    side.ribbon.evaluate({p - 1e-12, side.width() / 2});
            EXPECT_LT(jump.value.norm(), 1e-8);
            EXPECT_LT(jump.du.norm() / side.kappa.length(), 1e-5);
        }
    }
}

TEST(Fill, CapsASphereClosely) {
    Editor editor = editorOf({sphere(50, Vec3::Zero(), {0, pi / 3})});
    editor.execute("fill 0,0,50");
    expectExact(worstJoinOf(editor));
    for (const LocalShape& shape : shapesInside(faceNamed(editor, "fill"))) {
        EXPECT_NEAR(shape.point.norm(), 50, 0.1);
    }
}

TEST(Fill, ClosesATubeWithDomes) {
    Editor editor = editorOf({cylinder(10, 30)});
    editor.execute("fill 0,0,40 g2 top");
    editor.execute("fill 0,0,-10 g1 bottom");
    expectExact(worstJoinOf(editor, "top"));
    expectExact(worstJoinOf(editor, "bottom"), Continuity::G1);
    const Mesh mesh = meshModel(editor.document().faces().model, {.distance = 0.01});
    EXPECT_EQ(faultsInFloat(mesh), MeshFaults());
    EXPECT_GT(volumeOf(mesh), pi * 100 * 30);
    for (const LocalShape& shape : shapesInside(faceNamed(editor, "top"))) {
        EXPECT_GT(shape.normal.dot(shape.point - Vec3(0, 0, 30)), 0);
    }
}

TEST(Fill, CongruentHolesGetCongruentFills) {
    const Ring ring = randomRing(9, 5);
    const Editor original = filledRing(ring);
    const Mat3 turn = Eigen::AngleAxisd(2, Vec3(1, 2, 3).normalized()).toRotationMatrix();
    for (const Mat3& map : {Mat3(turn), Mat3(1e3 * turn), Mat3(-1e-3 * turn)}) {
        Ring moved;
        for (const NurbsSurface& patch : ring.patches) {
            std::vector<Vec3> points = patch.control().points;
            for (Vec3& point : points) {
                point = map * point;
            }
            moved.patches.push_back(patch.withPoints(points));
        }
        const NearestPointFinder finder(
            {std::make_shared<Face>(faceNamed(filledRing(moved), "fill"))});
        for (const LocalShape& shape : shapesInside(faceNamed(original, "fill"), 12)) {
            EXPECT_LT(finder.nearest(map * shape.point).distance, 1e-6 * map.col(0).norm());
        }
    }
}

TEST(Fill, TheFilletCornerIsTangentAllRound) {
    REQUIRE_SHARED_FILES();
    Editor editor;
    editor.open(shared("holes/fillet-corner.step"));
    editor.execute("fill 90,90,90 g1");
    expectExact(worstJoinOf(editor), Continuity::G1);
}

TEST(Fill, TheMeshIsOpenOnlyAtTheRingsOuterBorder) {
    const Ring ring = randomRing(10, 5);
    const Model model = filledRing(ring).document().faces().model;
    const Mesh mesh = meshModel(model, {.distance = 0.02});
    EXPECT_LE(deviationOf(model, mesh), 0.02);
    std::set<std::pair<int, int>> edges;
    for (const auto& [a, b, c] : trianglesOf(mesh)) {
        edges.insert({{a, b}, {b, c}, {c, a}});
    }
    const Model open = documentOf(ring.patches).faces().model;
    int openEdges = 0;
    for (const auto& [a, b] : edges) {
        if (edges.contains({b, a})) {
            continue;
        }
        ++openEdges;
        EXPECT_NEAR(NearestPointFinder(open.faces()).nearest(mesh.positions[a]).uv.y(), 1, 1e-9);
    }
    EXPECT_EQ(mesh.openEdgeCount(), openEdges);
    EXPECT_EQ(faultsInFloat(mesh), (MeshFaults{.openEdges = openEdges}));
}

} // namespace
} // namespace selvage::test
