#include "core/analysis/measures.h"
#include "tests/support/modelling_checks.h"

namespace selvage::test {
namespace {

double trimmedArea(const Editor& editor) {
    return totalArea(editor.document().faces().model);
}

constexpr const char* plateWithOvals = "plane p -50,-50,0 50,50,0\n"
                                       "circle a -5,0,9 10\ncircle b 5,0,9 10\n"
                                       "project pa a p\nproject pb b p\n";
/// Where two circles of radius 10 overlap, with their centres 10 apart.
const double lens = 100 * (2 * pi / 3 - std::sqrt(3) / 2);

TEST(Trimming, RegionsAmongCrossingCurvesAreRemovedOrKept) {
    for (const auto& [line, area] : {std::pair("trim p@0,0,0", 10000 - lens),
                                     {"trim p@0,0,0 action=keep", lens},
                                     {"trim p@40,40,0", 200 * pi - lens},
                                     {"trim p@-12,0,0 p@0,0,0", 10000 - 100 * pi},
                                     {"trim p@0,0,0\nuntrim p", 10000.0},
                                     {"split-by-curves p", 10000.0}}) {
        const Editor editor = editorRunning(std::string(plateWithOvals) + line);
        EXPECT_NEAR(trimmedArea(savedAndReopened(editor)), area, 0.01) << line;
    }
    const Editor split = editorRunning(std::string(plateWithOvals) + "split-by-curves p");
    EXPECT_EQ(split.document().faces().owners.size(), 4);
    EXPECT_EQ(freeEdgesOf(split), 4);
}

TEST(Trimming, FollowsItsCurvesAndItsSurface) {
    Editor editor = editorRunning(std::string(plateWithOvals) + "trim p@12,0,0 p@0,0,0");
    editor.execute("move 0,0,0 25,20,0 b");
    editor.execute("set b radius 5");
    EXPECT_NEAR(trimmedArea(editor), 10000 - 25 * pi, 0.01);
    editor.execute("move-points 10,0,0 p[1]");
    EXPECT_NEAR(trimmedArea(editor), 11000 - 25 * pi, 0.01);
    editor.execute("delete b pb");
    EXPECT_NEAR(trimmedArea(savedAndReopened(editor)), 11000 - 25 * pi, 0.01);
}

TEST(Trimming, ACurveIsDraggedInTheDomainOrInSpace) {
    Editor editor =
        editorRunning("plane p 0,0,0 100,100,0\ncurve-on c p 0.5,0 0.5,1\ntrim p@90,50,0");
    EXPECT_NEAR(trimmedArea(editor), 5000, 1e-6);
    editor.execute("slide-points 0.2,0 c[0]");
    EXPECT_NEAR(trimmedArea(editor), 6000, 1e-6);
    editor.execute("move-points 20,0,7 c[1]");
    EXPECT_NEAR(trimmedArea(editor), 7000, 1e-6);
}

TEST(Trimming, IntersectionsHaveAllTheirBranchesOnBothSurfaces) {
    for (const auto& [second, branches] : {std::pair("plane o -60,-60,3 60,60,3", 2),
                                           {"plane o -60,25,-20 60,25,20 normal=y", 1},
                                           {"cylinder o -60,1,0 60,1,0 5", 4},
                                           {"sphere o 0,41,0 2", 1}}) {
        SCOPED_TRACE(second);
        const Editor editor =
            editorRunning(fmt::format("torus t 0,0,0 30 tube=10\n{}\nintersect i t o", second));
        EXPECT_EQ(entryNamed(editor, "i").curves.size(), branches);
        for (const CurvePtr& curve : entryNamed(editor, "i").curves) {
            EXPECT_LE((startOf(*curve) - endOf(*curve)).norm(), 3e-4);
            EXPECT_LE(farthestFrom(faceNamed(editor, "t"), pointsOn(*curve)), 1e-4);
            EXPECT_LE(farthestFrom(faceNamed(editor, "o"), pointsOn(*curve)), 1e-4);
        }
    }
}

TEST(Trimming, TwoSurfacesTrimmedAtTheirIntersectionClose) {
    Editor editor = editorRunning("sphere s 0,0,0 10\nplane p -20,-20,4 20,20,4\nintersect i s p\n"
                                  "trim s@0,0,-10 p@15,15,4\nsew");
    const auto cap = [](double height) { return pi * square(height) * (30 - height) / 3; };
    EXPECT_NEAR(closedVolumeOf(editor), cap(6), 1);
    editor.execute("move 0,0,0 0,0,-2 p");
    EXPECT_NEAR(closedVolumeOf(editor), cap(8), 1.5);
}

TEST(Trimming, APlaneThroughTheAxisHalvesASurfaceOfRevolution) {
    for (const auto& [surface, half] : {std::pair("sphere s 0,0,0 30", 1800 * pi),
                                        {"cone s 0,0,-20 0,0,20 30", 750 * pi},
                                        {"cylinder s 0,0,-20 0,0,20 30", 1200 * pi},
                                        {"torus s 0,0,0 30 tube=8", 480 * pi * pi}}) {
        // The last of them runs along the seam.
        for (const char* plane :
             {"0,-50,-50 0,50,50 normal=x", "-40,-30,-50 40,30,50 normal=-3,4,0",
              "-50,0,-50 50,0,50 normal=y"}) {
            const std::string script =
                fmt::format("{}\nplane q {}\nintersect i s q\ntrim s@-20,20,0", surface, plane);
            Editor editor = savedAndReopened(editorRunning(script));
            EXPECT_NEAR(figureOf(editor, "measure s", "area"), half, 0.05) << script;
        }
    }
}

TEST(Trimming, ACutAlongTheSeamAndThroughThePolesCloses) {
    const std::string start =
        "sphere s 0,0,0 30\nplane q -50,0,-50 50,0,50 normal=y\nintersect i s q\n";
    const double ball = 36000 * pi;
    EXPECT_NEAR(closedVolumeOf(editorRunning(start + "trim s@0,30,0 q@0,0,45\nsew")), ball / 2, 15);
    const Editor split = editorRunning(start + "split-by-curves s");
    EXPECT_EQ(split.document().faces().owners.size(), 3); // Two halves and the plane.
    EXPECT_EQ(freeEdgesOf(split), 4);
}

TEST(NearestPoint, IsNeverFartherThanAnyPointOfADenseGrid) {
    for (unsigned seed = 0; seed < 12; ++seed) {
        Random random(seed);
        const NurbsSurface sheet =
            wavySheet(random, randomBasis(random, random.integer(2, 6)),
                      randomBasis(random, random.integer(2, 6)), seed % 2 == 0);
        const FacePtr face = documentOf({sheet}).faces().model.faces()[0];
        const NearestPointFinder finder({face});
        const std::vector<LocalShape> grid = shapesInside(*face, 150);
        for (int trial = 0; trial < 100; ++trial) {
            const Vec3 target =
                grid[random.integer(0, count(grid) - 1)].point + random.point(trial);
            double nearest = infinity;
            for (const LocalShape& shape : grid) {
                nearest = std::min(nearest, (shape.point - target).norm());
            }
            ASSERT_LE(finder.nearest(target).distance, nearest + 1e-9) << seed << " " << trial;
        }
    }
}

} // namespace
} // namespace selvage::test
