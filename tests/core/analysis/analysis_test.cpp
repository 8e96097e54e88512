#include "core/analysis/curvature.h"
#include "core/analysis/lights.h"
#include "core/analysis/line_bending.h"
#include "core/io/join_table.h"
#include "core/io/text_input.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

using testing::HasSubstr;

TEST(Curvature, ClosedFormsHoldAtPolesAndFarFromTheOrigin) {
    Graph saddle;
    saddle.c(1, 1) = 2;
    const auto expectPrincipal = [](const NurbsSurface& surface,
                                    const std::function<Vec2(const Vec3&)>& known) {
        std::vector<Vec3> points = surface.control().points;
        const Vec3 far(1e4, -2e4, 5e3);
        for (Vec3& point : points) {
            point += far;
        }
        for (const Vec3& shift : {Vec3::Zero().eval(), far}) {
            const NurbsSurface placed = shift == far ? surface.withPoints(points) : surface;
            for (int i = 0; i < 13 * 13; ++i) {
                const LocalShape shape =
                    shapeAt(placed, placed.atShares(Vec2(i / 13, i % 13) / 12));
                const Vec2 k = known(shape.point - shift);
                EXPECT_LT(std::min((shape.principal() - k).norm(),
                                   (shape.principal() + k.reverse()).norm()),
                          1e-10);
            }
        }
    };
    expectPrincipal(sphere(5), [](const Vec3&) { return Vec2(0.2, 0.2); });
    expectPrincipal(cylinder(5, 9), [](const Vec3&) { return Vec2(0.2, 0); });
    expectPrincipal(torus(10, 4),
                    [](const Vec3& p) { return Vec2(0.25, (1 - 10 / p.head<2>().norm()) / 4); });
    expectPrincipal(
        saddle.over([](double u, double v) { return Vec2(100 * u - 50, 100 * v - 50); }, 1, 1),
        [](const Vec3& p) { // Of z = a x y.
            const double a = 0.02;
            const double w = 1 + square(a) * p.head<2>().squaredNorm();
            const double mean = -std::pow(a, 3) * p.x() * p.y() / std::pow(w, 1.5);
            const double spread = std::hypot(mean, a / w);
            return Vec2(mean + spread, mean - spread);
        });
}

TEST(Curvature, QueriesGiveTheTorusItsClosedForms) {
    Editor editor = editorRunning("torus t 0,0,0 10 tube=4");
    EXPECT_NEAR(figureOf(editor, "measure", "area"), 160 * pi * pi, 1e-3);
    EXPECT_NEAR(figureOf(editor, "measure", "volume"), 320 * pi * pi, 1e-3);
    EXPECT_NEAR(figureOf(editor, "curvatures", "gaussian_from"), -1.0 / 24, 1e-8);
    EXPECT_NEAR(figureOf(editor, "curvatures", "gaussian_to"), 1.0 / 56, 1e-8);
    EXPECT_NEAR(figureOf(editor, "curvatures", "smallest_radius"), 4, 1e-8);
    EXPECT_NEAR(figureOf(editor, "probe 0,20,0", "largest"), -1.0 / 14, 1e-10);
    EXPECT_NEAR(std::abs(principalDirection(shapeAt(cylinder(3, 5), {0.3, 0.5})).z()), 1, 1e-12);
}

TEST(Curvature, OfAMeshApproachesThatOfItsSurface) {
    const Mesh mesh = meshModel(documentOf({torus(10, 4)}).faces().model,
                                {.distance = 0.005, .wellShaped = true});
    std::vector<Triangle> triangles;
    for (const Triangle& triangle : mesh.parts[0].triangles) {
        triangles.push_back(mesh.parts[0].positionsOf(triangle));
    }
    for (const LocalShape& shape : estimateShapes(mesh.positions, triangles)) {
        ASSERT_NEAR(shape.gaussian(), (1 - 10 / shape.point.head<2>().norm()) / 16, 0.002);
    }
}

TEST(Joins, TheExampleIsClassedRightly) {
    const Model model = example("continuity").document().faces().model;
    std::vector<int> classes;
    for (const Join& join : measureJoins(model)) {
        classes.push_back(strictJoinTolerance.classOf(join));
    }
    EXPECT_THAT(classes, testing::ElementsAre(1, 2, 3));
}

TEST(Joins, APlaneTangentToACylinderJumpsByItsCurvature) {
    for (const double radius : {1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
        const double half = std::min(0.3, 50 / radius);
        const std::string rows =
            fmt::format("0,{0},0 {1},{0},0 {2},{0},{3}", "{0}", radius * std::tan(half),
                        radius * std::sin(2 * half), 2 * radius * square(std::sin(half)));
        Editor editor = editorRunning(fmt::format(
            "plane flat -40,0,0 0,40,0\npatch bent 2 3 {} {} weights=1,{w},1,1,{w},1\nsew",
            fmt::format(fmt::runtime(rows), 0), fmt::format(fmt::runtime(rows), 40),
            fmt::arg("w", std::cos(half))));
        editor.execute("joins curvature=5");
        EXPECT_NEAR(figureOf(editor, "joins", "curvature") * radius, 1, 1e-6) << radius;
        EXPECT_EQ(figureOf(editor, "joins", "g1"), 1) << radius;
    }
}

TEST(Joins, ABumpOneSpanWideIsFoundOnEitherSideOfALongEdge) {
    const Basis along = Basis::uniform(2, 900);
    ControlPoints<3> net;
    for (int i = 0; i < along.size(); ++i) {
        const double x = 9000 * along.greville(i);
        net.points.insert(net.points.end(), {{x, 0, 0}, {x, 50, i == 617 ? 1.0 : 0.0}});
    }
    const NurbsSurface bumpy(along, Basis::bezier(1), net);
    const NurbsSurface plain(Basis::bezier(1), Basis::bezier(1),
                             {{{0, -50, 0}, {0, 0, 0}, {9000, -50, 0}, {9000, 0, 0}}, {}});
    for (const auto& pair : {std::vector{bumpy, plain}, std::vector{plain, bumpy}}) {
        const Join join = measureJoins(documentOf(pair).faces().model).at(0);
        EXPECT_NEAR(join.error.angle, degrees(std::atan(0.75 / 50)), 1e-5);
        EXPECT_NEAR(join.places[1].x(), 9000 * along.greville(617), 0.05);
    }
}

TEST(Joins, NoNameInTheTableBecomesAFormula) {
    Editor editor = example("continuity");
    editor.execute(R"(rename front0 "=1+\"2\",3")");
    editor.execute(R"(rename back0 " @sum")");
    const ScratchFolder folder;
    editor.execute("join-table " + asWord((folder / "joins.csv").string()));
    EXPECT_THAT(readText(folder / "joins.csv"), HasSubstr(R"("'=1+""2"",3","' @sum",g0,)"));
}

TEST(Lights, ExtractedLinesLieWhereGeometryPutsThem) {
    Editor editor =
        editorRunning("sphere s 0,0,0 10\nlight-lines rings s pattern=isophote count=6\n"
                      "light-lines tubes s count=4 stage=0,0,0");
    EXPECT_EQ(entryNamed(editor, "rings").curves.size(), 5);
    for (const CurvePtr& ring : entryNamed(editor, "rings").curves) {
        EXPECT_LT(worstOver(pointsOn(*ring),
                            [](const Vec3& p) {
                                return std::remainder(angleBetween(p, Vec3::UnitZ()), pi / 6);
                            }),
                  1e-5);
    }
    editor = savedAndReopened(editor);
    for (const CurvePtr& line : entryNamed(editor, "tubes").curves) {
        EXPECT_LT(worstOver(pointsOn(*line),
                            [](const Vec3& p) {
                                return p.tail<2>().norm() *
                                       std::remainder(std::atan2(p.y(), p.z()), pi / 4);
                            }),
                  0.02);
    }
}

TEST(Lights, TheScoreIsZeroOnACylinderAndScalesAsOneOverLengthSquared) {
    Editor tube = editorRunning("cylinder c 0,0,0 0,0,30 10");
    EXPECT_LT(figureOf(tube, "smoothness toward=x tubes=0,1,3", "score"), 1e-12);
    EXPECT_GT(figureOf(tube, "smoothness toward=x tubes=0,1,3", "length"), 100);
    Editor panel = example("continuity");
    const double score = figureOf(panel, "smoothness back2", "score");
    EXPECT_GT(score, 1e-7);
    panel.execute("scale 0,0,0 10 back2");
    EXPECT_NEAR(figureOf(panel, "smoothness back2", "score") * 100, score, 1e-4 * score);
}

TEST(Lights, ASilhouetteOfATorusBendsAsItsCircleDoes) {
    // Seen along y, the torus has the circle on its top as a silhouette.
    const NurbsSurface ring = torus(10, 4);
    const Vec2 uv =
        NearestPointFinder({documentOf({ring}).faces().model.faces()}).nearest({6, 8, 9}).uv;
    const Vec2 found = silhouetteBendAndRate(
        [&](const Vec2& step) { return ring.evaluate(uv + step); }, Vec3::UnitX());
    EXPECT_NEAR(std::abs(found[0]), 0.1, 1e-5);
}

TEST(Combs, MarkTheExtremaOfAnEllipseAndTheInflectionOfACubic) {
    const Editor editor = editorRunning("ellipse e 0,0,0 20,0,0 0,10,0\ncomb k e\n"
                                        "bezier s -3,-27,0 -1,27,0 1,-27,0 3,27,0\ncomb j s");
    const Comb& oval = entryNamed(editor, "k").annotation->combs.at(0);
    EXPECT_GE(oval.extrema.size(), 3);
    for (const Comb::Tooth& tooth : oval.extrema) {
        EXPECT_NEAR(tooth.curvature, std::abs(tooth.station.point.x()) > 10 ? 0.2 : 0.025, 1e-8);
    }
    EXPECT_NEAR(oval.teeth.back().length, 96.8845, 0.005);
    const Comb& cubic = entryNamed(editor, "j").annotation->combs.at(0);
    ASSERT_EQ(cubic.inflections.size(), 1);
    EXPECT_LT(cubic.inflections[0].station.point.norm(), 1e-6);
    ASSERT_EQ(cubic.extrema.size(), 2);
    EXPECT_NEAR(std::abs(cubic.extrema[0].station.point.x()), std::pow(45, -0.25), 1e-3); // y = x^3
}

TEST(Combs, ASectionHasItsWholeLengthThroughPolesAndUpToBorders) {
    for (const char* across : {"x", "y", "3,4,0", "1,2,3"}) {
        Editor editor = editorRunning("sphere s 0,0,0 30");
        const std::string line = fmt::format("section cut s point=0,0,0 across={}", across);
        EXPECT_NEAR(figureOf(editor, line, "length"), 60 * pi, 0.01) << across;
    }
    Editor plate = editorRunning("plane p 0,0,0 100,100,0");
    EXPECT_NEAR(figureOf(plate, "section cut p point=50,50,0 across=1,2,0", "length"),
                std::hypot(100, 50), 1e-4);
}

TEST(Combs, ASectionRunsOnAcrossJoinsAndFollowsItsPoint) {
    Editor editor = editorRunning("sphere s 0,0,0 10\nsection cut s point=0,0,0 across=0,1,1");
    editor.execute("move-points 0,3,3 cut[0]");
    const std::vector<Comb> combs = entryNamed(savedAndReopened(editor), "cut").annotation->combs;
    ASSERT_EQ(combs.size(), 1);
    for (const Comb::Tooth& tooth : combs[0].teeth) {
        ASSERT_NEAR(tooth.curvature, 1 / std::sqrt(82), 1e-6);
    }
    EXPECT_TRUE(combs[0].extrema.empty());
    editor.execute("delete s");
    EXPECT_TRUE(editor.document().entries().empty());
    editor = example("continuity");
    editor.execute("comb k front2 back2 on=v");
    EXPECT_EQ(entryNamed(editor, "k").annotation->combs.size(), 1);
    editor.execute("comb edges front2 back2");
    EXPECT_EQ(entryNamed(editor, "edges").annotation->combs.size(), 5);
}

TEST(Making, DraftOfASphere) {
    Editor editor = editorRunning("sphere s 0,0,0 10");
    EXPECT_NEAR(figureOf(editor, "draft pull=1,2,3 angle=30", "too_steep"), 50, 1);
    EXPECT_NEAR(figureOf(editor, "draft pull=1,2,3", "least_draft"), -90, 0.01);
}

TEST(Making, ABallFitsAHollowUpToItsRadiusAndNoCorner) {
    Editor bowl = editorRunning("sphere s 0,0,0 10");
    EXPECT_EQ(figureOf(bowl, "cutter radius=-9.99", "too_tight") +
                  figureOf(bowl, "cutter radius=50", "too_tight"),
              0);
    EXPECT_NEAR(figureOf(bowl, "cutter radius=-10.01", "too_tight"), 100, 1e-9);
    Editor corner = editorRunning("plane floor 0,0,0 40,40,0\nplane wall 0,0,0 0,40,40 normal=x");
    EXPECT_NEAR(figureOf(corner, "cutter floor radius=10", "blocked"), 25, 1.5);
}

TEST(Making, DeviationIsSearchedForBothWays) {
    Editor editor = editorRunning("sphere a 0,0,0 10\nsphere b 0.3,0.4,1.2 10");
    EXPECT_NEAR(figureOf(editor, "deviation a", "farthest_of_surfaces"), 1.3, 1e-6);
    const ScratchFolder folder;
    editor.execute(
        "import " +
        asWord(folder.write("sheet.obj", "v -99 -99 -20\nv 99 -99 -20\nv 0 99 -20\nf 1 2 3\n")
                   .string()));
    EXPECT_NEAR(figureOf(editor, "deviation sheet a", "farthest_of_surfaces"), 30, 1e-6);
    EXPECT_NEAR(figureOf(editor, "deviation sheet a", "farthest_of_reference"),
                Vec3(99, 99, 20).norm() - 10, 1e-6);
}

} // namespace
} // namespace selvage::test
