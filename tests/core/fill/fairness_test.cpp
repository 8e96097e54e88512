#include "core/io/import.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fairness.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"

namespace selvage::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

/// The quarter round of a radius that falls away from the line x = 50, z = 0.
NurbsSurface filletBeside(double radius, const Eigen::Affine3d& placement) {
    std::vector<Vec3> points;
    for (const double y : {-50, 50}) {
        for (const Vec2& corner : {Vec2(0, 0), Vec2(radius, 0), Vec2(radius, -radius)}) {
            points.emplace_back(placement * Vec3(50 + corner.x(), y, corner.y()));
        }
    }
    const double weight = std::sqrt(0.5);
    return {Basis::bezier(1), Basis::bezier(2), {points, {1, weight, 1, 1, weight, 1}}};
}

/// The curvature across the fillet's edge on the way from it to the middle, in the fillet's own.
std::vector<double> curvaturesInward(const FacePtr& face, double radius, double y,
                                     const Eigen::Affine3d& placement) {
    const NearestPointFinder finder({face});
    std::vector<double> curvatures;
    for (const double share : subdivided({0, 1}, 120)) {
        const Vec3 point = placement * Vec3(50 - 50 * std::pow(share, 3), y, 0);
        const LocalShape shape = face->shapeAt(finder.nearest(point).uv);
        const Vec3 across = shape.normal.cross(placement.linear().col(1)).normalized();
        const double down = shape.normal.dot(placement.linear().col(2)) < 0 ? 1 : -1;
        curvatures.push_back(down * across.dot(shape.curvature * across) * radius *
                             placement.linear().col(0).norm());
    }
    return curvatures;
}

void expectNoSpike(const std::vector<double>& curvatures) {
    EXPECT_NEAR(curvatures.front(), 1, 1e-6);
    EXPECT_NEAR(curvatures.back(), 0, 0.05);
    EXPECT_LT(std::ranges::max(curvatures), 1.01);
    EXPECT_GT(std::ranges::min(curvatures), -0.5);
}

TEST(FairFill, PassesFromAFilletToAFlatFaceWithoutASpike) {
    const Eigen::Affine3d tilted = Eigen::Translation3d(900, -40, 7) * Eigen::Scaling(0.03) *
                                   Eigen::AngleAxisd(2, Vec3(1, 2, 3).normalized());
    for (const Eigen::Affine3d& placement : {Eigen::Affine3d::Identity(), tilted}) {
        for (const double radius : {20, 5, 1}) {
            SCOPED_TRACE(radius);
            std::vector<NurbsSurface> fillets;
            for (const int side : {0, 2, 1, 3}) {
                fillets.push_back(filletBeside(
                    radius, placement * Eigen::AngleAxisd(side * pi / 2, Vec3::UnitZ())));
            }
            Editor editor = editorOf(fillets);
            editor.execute("fill " + pointWord(placement * Vec3(0, 0, 0)));
            const Entry& fill = entryNamed(editor, "fill");
            EXPECT_THAT(fill.warnings, testing::IsEmpty());
            for (const double y : {0, 13, 27}) {
                const std::vector<double> curvatures =
                    curvaturesInward(fill.face, radius, y, placement);
                expectNoSpike(curvatures);
                // The passage is as wide as the radius suggests, and no hair's breadth.
                const auto halved =
                    std::ranges::find_if(curvatures, [](double k) { return k < 0.5; });
                EXPECT_GT(50 * std::pow(static_cast<double>(halved - curvatures.begin()) / 120, 3),
                          0.07 * radius);
            }
            for (const LocalShape& shape : shapesInside(*fill.face, 30)) {
                EXPECT_LT(std::abs((placement.inverse() * shape.point).z()), 1.6);
            }
        }
    }
}

TEST(FairMatch, PassesFromAFilletToAFlatFaceWithoutASpike) {
    for (const double radius : {20, 5, 1}) {
        SCOPED_TRACE(radius);
        Editor editor = editorOf({filletBeside(radius, Eigen::Affine3d::Identity())});
        editor.execute("patch top 2 2 -50,-50,0 -50,50,0 49.9,-50,0 49.9,50,0");
        editor.execute("match top@49.9,0,0 s1@50,0,0 g2 width=45");
        expectExact(worstJoinOf(editor, "top"));
        const Entry& top = entryNamed(editor, "top");
        expectNoSpike(curvaturesInward(top.face, radius, 13, Eigen::Affine3d::Identity()));
        EXPECT_LT(top.moved, 1.6);
    }
}

TEST(FairBlend, PassesFromTwoFilletsToAFlatFaceWithoutASpike) {
    const Eigen::Affine3d opposite(Eigen::AngleAxisd(pi, Vec3::UnitZ()));
    for (const double radius : {20, 5, 1}) {
        SCOPED_TRACE(radius);
        Editor editor = editorOf(
            {filletBeside(radius, Eigen::Affine3d::Identity()), filletBeside(radius, opposite)});
        editor.execute("blend top s1@50,0,0 s2@-50,0,0");
        editor = savedAndReopened(editor);
        expectExact(worstJoinOf(editor, "top"));
        const std::vector<double> curvatures =
            curvaturesInward(entryNamed(editor, "top").face, radius, 13, opposite);
        EXPECT_NEAR(curvatures.front(), 1, 1e-6);
        EXPECT_GT(std::ranges::min(curvatures), -0.5);
        EXPECT_LT(roughBounds(faceNamed(editor, "top")).max().z(), 5);
    }
}

TEST(FairFill, IsTheSphereWhereItsBorderLiesOnOne) {
    for (const double latitude : {pi / 3, pi / 6, 0.0}) {
        for (const std::string continuity : {"g1", "g2"}) {
            Editor editor = editorOf({sphere(50, Vec3::Zero(), {-0.5, latitude})});
            editor.execute("fill 0,0,50 " + continuity);
            for (const LocalShape& shape : shapesInside(faceNamed(editor, "fill"), 30)) {
                EXPECT_NEAR(shape.point.norm(), 50, latitude > 0 ? 0.01 : 0.25);
            }
        }
    }
}

TEST(FairFill, RoundsTheCornerOfThreeUnequalFillets) {
    REQUIRE_SHARED_FILES();
    Editor editor;
    editor.open(shared("holes/fillet-corner.step"));
    editor.execute("fill 90,90,90 g2");
    const Curving curving = curvingOf(faceNamed(editor, "fill"), 30);
    EXPECT_LT(curving.peak, 1.3 / 20);
    EXPECT_LT(curving.variation, 5);
}

class RealPart : public testing::TestWithParam<std::string> {};

// `./dev bench refill` tries every face.
TEST_P(RealPart, IsRefilledFairlyAndExactly) {
    REQUIRE_SHARED_FILES();
    const std::vector<Vacancy> vacancies =
        vacanciesIn(importFile(shared("files/" + GetParam())).document, 12);
    ASSERT_GE(vacancies.size(), 5);
    for (const Continuity continuity : {Continuity::G1, Continuity::G2}) {
        std::vector<double> waves;
        for (const Vacancy& vacancy : vacancies) {
            SCOPED_TRACE(vacancy.name);
            const FilledVacancy filled = fillVacancy(vacancy, continuity);
            EXPECT_EQ(filled.refusal, "");
            EXPECT_LE(filled.fairness.peak, 2);
            EXPECT_LE(filled.fairness.off, 0.05);
            expectExact(filled.error, continuity);
            waves.push_back(filled.fairness.waves);
        }
        std::ranges::sort(waves);
        EXPECT_LT(waves[waves.size() / 2], 5);
    }
}

INSTANTIATE_TEST_SUITE_P(Files, RealPart,
                         testing::Values("hammer_euclid.iges", "bearing_euclid.iges",
                                         "linkrods_euclid.step", "headband_solidworks.step",
                                         "stub_axle_all_nurbs_m.stp"));

TEST(FillReport, GivesItsPeakCurvatureBesideItsNeighbours) {
    Editor editor = editorOf({sphere(50, Vec3::Zero(), {0, pi / 4})});
    const Report report = editor.execute("fill 0,0,50");
    EXPECT_THAT(report.warnings, testing::IsEmpty());
    ASSERT_EQ(report.figures.size(), 2);
    EXPECT_NEAR(figureOf(editor, "measure fill", "peak_curvature"), 0.02, 1e-4);
    EXPECT_NEAR(figureOf(editor, "measure fill", "neighbour_curvature"), 0.02, 1e-12);
}

TEST(FillReport, WarnsOfABulgeWithItsPlaceAndARemedy) {
    Editor editor = editorOf({cylinder(10, 30)});
    EXPECT_THAT(editor.execute("fill 0,0,40").warnings, testing::IsEmpty());
    EXPECT_THAT(editor.execute("side-shape fill tension=0.2").warnings,
                Contains(AllOf(HasSubstr("bulges near"), HasSubstr("tension on side 1"))));
    editor.execute("reset-shape fill");
    EXPECT_THAT(entryNamed(editor, "fill").warnings, testing::IsEmpty());
}

} // namespace
} // namespace selvage::test
