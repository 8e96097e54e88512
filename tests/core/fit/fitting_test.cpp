#include "core/analysis/deviation.h"
#include "core/base/text.h"
#include "core/construct/curves.h"
#include "core/fit/fitted_curves.h"
#include "core/fit/fitted_surfaces.h"
#include "core/fit/mips.h"
#include "core/io/text_input.h"
#include "core/spline/curve_fit.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

std::string pointsLine(const std::vector<Vec3>& points) {
    std::string line = "points data";
    for (const Vec3& point : points) {
        line += " " + pointWord(point);
    }
    return line + "\n";
}

/// Round from the trailing edge, with cosine spacing.
std::vector<Vec3> naca2412(int steps) {
    std::vector<Vec3> points;
    for (int i = -steps; i <= steps; ++i) {
        const double x = (1 - std::cos(pi * i / steps)) / 2;
        const double half =
            0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1015 * x))));
        const double factor = x < 0.4 ? 0.02 / 0.16 : 0.02 / 0.36;
        const Vec3 normal = Vec3(-2 * factor * (0.4 - x), 1, 0).normalized();
        points.emplace_back(Vec3(x, 0.02 - factor * square(x - 0.4), 0) +
                            (i < 0 ? half : -half) * normal);
    }
    return points;
}

TEST(CurveFit, Naca2412NeedsFewControlPoints) {
    for (const auto& [size, limit] : {std::pair(13, 8e-5), {9, 8e-5}}) {
        const Editor editor = editorRunning(pointsLine(naca2412(71)) +
                                            fmt::format("fit-curve c data count={}", size));
        EXPECT_EQ(curveNamed(editor, "c").basis().size(), size);
        const std::vector<Vec3> exact = naca2412(1000);
        const double off =
            std::max(farthestOfPoints(exact, curveNamed(editor, "c")),
                     farthestAlong(curveNamed(editor, "c"), curveThroughPoints(exact, 3, false)));
        EXPECT_LT(off, limit) << size;
        EXPECT_NEAR(entryNamed(editor, "c").figures[2].value, off, 0.05 * off + 1e-6);
    }
}

TEST(CurveFit, ACircularArcIsFoundWithThreePoints) {
    const std::vector<Vec3> arc = pointsOn(arcThrough({0, 0, 0}, {10, 4, 3}, {20, 0, 0}), 30);
    const FittedCurve fitted = curveNearPoints(arc, {.within = 1e-4}, 2, true);
    EXPECT_EQ(fitted.curve.basis().size(), 3);
}

TEST(CurveFit, NoisyPointsGiveNoFalseInflections) {
    const auto inflectionsOf = [](const std::function<Vec3(double)>& shape, unsigned seed,
                                  const char* closed) {
        Random random(seed);
        std::vector<Vec3> points;
        points.reserve(200);
        for (int i = 0; i < 200; ++i) {
            points.emplace_back(shape(i / 200.0) + random.point(0.4).cwiseProduct(Vec3(1, 1, 0)));
        }
        Editor editor =
            editorRunning(pointsLine(points) +
                          fmt::format("fit-noisy c data closed={}\ncomb k c teeth=600", closed));
        EXPECT_LT(figureOf(editor, "measure c", "control_points"), 25);
        EXPECT_LT(farthestOfPoints(std::array{shape(0.3), shape(0.5), shape(0.8)},
                                   curveNamed(editor, "c")),
                  0.5);
        return figureOf(editor, "measure k", "inflections");
    };
    for (unsigned seed = 1; seed <= 4; ++seed) {
        EXPECT_EQ(
            inflectionsOf([](double t) { return Vec3(150 * t, 20 * std::sin(3 * pi * t), 0); },
                          seed, "no"),
            2);
        EXPECT_EQ(
            inflectionsOf([](double t) { return Vec3(150 * t, std::hypot(80 * t - 40, 5), 0); },
                          seed, "no"),
            0);
        EXPECT_EQ(inflectionsOf(
                      [](double t) {
                          return Vec3(60 * std::cos(2 * pi * t), 20 * std::sin(2 * pi * t), 0);
                      },
                      seed, "yes"),
                  0);
    }
}

TEST(Rebuild, ACurveKeepsItsEndsAndBeatsFixedParameters) {
    Editor editor =
        editorRunning("through c 0,0,0 10,14,2 30,16,6 45,2,9 60,-12,7 80,-5,0 90,20,-4\ndetach "
                      "c\nrefine c\nrefine c"
                      "\nrebuild smooth c counts=9 continuity=g2\nrebuild plain c counts=7");
    const NurbsCurve3 old = curveNamed(editor, "c");
    for (const double share : {0, 1}) {
        const Station a = Station::of(old.evaluate(old.domain().at(share)));
        const Station b = Station::of(curveNamed(editor, "smooth").evaluate(share));
        EXPECT_TRUE(isNear(a.point, b.point, 1e-12));
        EXPECT_TRUE(isNear(a.tangent, b.tangent, 1e-10));
        EXPECT_TRUE(isNear(a.curvature, b.curvature, 1e-9));
    }
    const NurbsCurve3 fixed =
        fitCurve<3>(Basis::uniform(3, 4), subdivided({0, 1}, 100), pointsOn(old));
    EXPECT_LT(figureOf(editor, "measure plain", "deviation"), farthestAlong(old, fixed) / 2);
    editor.execute("set plain within 0.05");
    EXPECT_LT(farthestOfPoints(pointsOn(old, 999), curveNamed(editor, "plain")), 0.05);
}

const std::string heavyScript =
    "plane p 0,0,0 100,100,0 spans=4\npull p@30,40,0 8,0,16 reach=0.6\npull p@80,100,0 0,0,9\n"
    "refine p\nrefine p\n";

TEST(Rebuild, ASurfaceKeepsItsTrimsAndBeatsFixedParameters) {
    Editor editor = editorRunning(
        heavyScript + "circle c 60,50,0 15\nproject cut c p\ntrim p@60,50,9\nrebuild r p counts=8");
    EXPECT_EQ(faceNamed(editor, "r").loops.size(), 2);
    const double deviation = figureOf(editor, "measure r", "deviation");
    EXPECT_LE(farthestFrom(faceNamed(editor, "r"), pointsOn(faceNamed(editor, "p"))),
              deviation * 1.001);
    EXPECT_LE(farthestFrom(faceNamed(editor, "r"), pointsOn(curveNamed(editor, "cut"))),
              deviation * 1.01);
    EXPECT_LT(deviation,
              farthestFrom(rebuiltFace(faceNamed(editor, "p"), {8, 8}, 3, Continuity::G0, 0),
                           pointsOn(faceNamed(editor, "p"))));
    editor.execute("set r within 0.05");
    EXPECT_LT(farthestFrom(faceNamed(editor, "r"), pointsOn(faceNamed(editor, "p"))), 0.05);
}

TEST(Rebuild, ALongSpanAmongManyShortOnesIsFollowed) {
    std::string script = "patch p 4 4 0,0,0 0,30,9 0,60,-9 0,90,0 30,0,20 30,30,0 30,60,9 30,90,0 "
                         "60,0,0 60,30,9 60,60,0 60,90,20 90,0,0 90,30,0 90,60,9 90,90,0\n";
    for (const double at : subdivided({0.5, 0.99}, 70)) {
        script += fmt::format("insert-knot p at={}\n", at);
    }
    Editor editor = editorRunning(script + "rebuild r p counts=16");
    EXPECT_LT(figureOf(editor, "measure r", "deviation"), 1e-3); // The new net can hold it exactly.
}

TEST(Rebuild, AStripNarrowerThanTheErrorDoesNotCrumple) {
    std::string script = "curve c";
    for (int i = 0; i < 20; ++i) {
        script += fmt::format(" {},{},0", 5 * i, 3 * std::sin(0.09 * i * i));
    }
    Editor editor =
        editorRunning(script + "\nextrude strip c length=0.05 along=y\nrebuild r strip counts=8");
    const Face& strip = faceNamed(editor, "strip");
    const Face& rebuilt = faceNamed(editor, "r");
    const Vec3 up = strip.shapeAt(strip.surface->domain().center()).normal;
    for (const double u : subdivided({0, 1}, 40)) {
        for (const double v : subdivided({0, 1}, 40)) {
            ASSERT_NEAR(rebuilt.shapeAt({u, v}).normal.dot(up), 1, 1e-9) << u << ' ' << v;
        }
    }
}

TEST(Rebuild, ASurfaceWithoutAreaIsRefused) {
    const auto line = std::make_shared<const NurbsSurface>(
        Basis::uniform(1, 1), Basis::uniform(1, 1),
        ControlPoints<3>{{{0, 0, 0}, {0, 0, 0}, {9, 0, 0}, {9, 0, 0}}, {}});
    Document document;
    EXPECT_THAT(
        [&] { rebuiltFace(untrimmedFace(line, document.edgeIds()), {6, 6}, 3, Continuity::G0, 1); },
        failsWith("no area"));
}

TEST(Rebuild, ABorderIsKeptCloselyOrWhenJoinedExactly) {
    Editor editor = editorRunning(
        "plane p 0,0,0 100,100,0 spans=12\ndetach p\nmove-points 0,0,3 p[3,7] p[7,11] p[7,7]\n"
        "rebuild loose p counts=9\nrebuild tangent p counts=9 continuity=g1");
    EXPECT_LT(figureOf(editor, "measure tangent", "border_angle"),
              figureOf(editor, "measure loose", "border_angle") / 2);
    editor = editorRunning(
        heavyScript +
        "extrude more p@50,0,0 length=20 along=-y\nrebuild r p counts=8 continuity=g1 joined=yes");
    expectExact(worstJoinOf(editor, "r"), Continuity::G1);
    EXPECT_EQ(freeEdgesOf(editor), 6);
}

Vec3 onRoll(double angle, double y) {
    return {30 * std::cos(angle), y, 30 * std::sin(angle)};
}

TEST(SurfaceFit, GridsScatteredPointsAndFoldedOnes) {
    Random random(2);
    std::vector<Vec3> grid;
    std::vector<Vec3> shallow;
    std::vector<Vec3> folded;
    for (int i = 0; i < 1200; ++i) {
        const int row = i / 30;
        grid.push_back(onRoll(0.13 * row, 2.0 * (i % 30)));
        shallow.push_back(onRoll(random.between(0.8, 2.3), random.between(0, 60)));
        folded.push_back(onRoll(random.between(0, 4.7), random.between(0, 60)));
    }
    for (const std::vector<Vec3>& points : {grid, shallow, folded}) {
        Editor editor =
            editorRunning(pointsLine(points) + "fit-surface s data counts=14 fairness=0");
        EXPECT_LT(farthestFrom(faceNamed(editor, "s"), points),
                  1.001 * figureOf(editor, "measure s", "deviation"));
        EXPECT_LT(farthestFrom(faceNamed(editor, "s"), {onRoll(1.234, 33), onRoll(2, 7)}), 0.01);
        EXPECT_LT(figureOf(editor, "measure s", "deviation"), 0.03);
        const double close = figureOf(editor, "measure s", "deviation");
        editor.execute("set s fairness 0.6");
        EXPECT_GT(figureOf(editor, "measure s", "deviation"), 3 * close);
    }
}

TEST(SurfaceFit, AMeshIsFlattenedWithoutDistortionWhereItIsDevelopable) {
    Patch3 patch;
    for (int i = 0; i < 20 * 8; ++i) {
        const int row = i / 8;
        patch.points.push_back(onRoll(0.27 * row, 5.0 * (i % 8) + row));
        if (i >= 8 && i % 8 > 0) {
            patch.triangles.insert(patch.triangles.end(), {{i - 9, i - 8, i}, {i - 9, i, i - 1}});
        }
    }
    EXPECT_NEAR(distortionOf(patch, flattened(patch).value()), 2, 1e-9);
}

TEST(SurfaceFit, ARegionOfAClosedMeshIsFitted) {
    const ScratchFolder folder;
    Editor editor = editorRunning("sphere s 0,0,0 20");
    editor.execute("export " + asWord((folder / "ball.stl").string()) + " tolerance=0.01");
    editor.open(folder / "ball.stl");
    EXPECT_THAT([&] { editor.execute("fit-surface f ball"); }, failsWith("closed"));
    editor.execute("fit-surface f ball within=0.05 fairness=0 near=20,0,0 radius=31");
    EXPECT_LT(farthestFrom(faceNamed(editor, "f"), {{20, 0, 0}, {0, 12, 16}, {0, -20, 0}}), 0.06);
}

TEST(SurfaceFit, TextureCoordinatesKeepAnglesAndAreas) {
    const ScratchFolder folder;
    Editor editor =
        editorRunning("cylinder c 0,0,0 0,0,40 10\ncone k 50,0,0 50,0,30 12 top-radius=4");
    editor.execute("export " + asWord((folder / "out.obj").string()) +
                   " tolerance=0.05 texture=yes");
    std::vector<Vec3> positions;
    std::vector<Vec2> uvs;
    std::vector<double> scales;
    const std::string text = readText(folder / "out.obj");
    for (const std::string_view line : splitAt(text, "\n")) {
        const std::vector<std::string_view> words = splitAt(line, " /");
        if (words[0] == "v") {
            positions.push_back(pointOn(line.substr(2)));
        } else if (words[0] == "vt") {
            uvs.emplace_back(parseNumber(words[1]), parseNumber(words[2]));
            EXPECT_TRUE(Box2(Vec2::Zero(), Vec2::Ones()).contains(uvs.back()));
        } else if (words[0] == "f") {
            const auto index = [&](int word) { return parseInteger(words[word]) - 1; };
            scales.push_back((uvs[index(2)] - uvs[index(5)]).norm() /
                             (positions[index(1)] - positions[index(4)]).norm());
        }
    }
    EXPECT_LT(std::ranges::max(scales) / std::ranges::min(scales), 1.05);
    EXPECT_THAT(
        [&] { editor.execute("export " + asWord((folder / "out.stl").string()) + " texture=yes"); },
        failsWith("only OBJ"));
}

TEST(Fitting, BadInputChangesNothing) {
    const std::string zigzag =
        pointsLine({{0, 0, 0}, {1, 5, 0}, {2, 0, 0}, {3, 5, 1}, {4, 0, 0}, {5, 5, 0}, {6, 0, 3}});
    expectRefused("points data 0,0,0 1,1,0", "fit-curve c data", "only 2 points");
    expectRefused("points data 0,0,0 1,1,0 1,1,0 2,0,0 3,1,0", "fit-noisy c data",
                  "point 3 repeats");
    expectRefused("", "points data 0,0,0 1,nan,0", "nan");
    expectRefused(zigzag, "fit-curve c data within=1e-13", "comes within");
    expectRefused(zigzag, "fit-surface s data within=1e-13", "comes within");
    expectRefused("points data 0,0,0 1,1,1 2,2,2 3,3,3 4,4,4 5,5,5 6,6,6", "fit-surface s data",
                  "on a line");
    expectRefused("line l 0,0,0 1,0,0", "fit-surface s l", "needs points");
}

} // namespace
} // namespace selvage::test
