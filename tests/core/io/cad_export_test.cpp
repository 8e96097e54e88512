// STEP and IGES export, judged by what Open CASCADE reads back.

#include "core/analysis/measures.h"
#include "core/approximate/face_survey.h"
#include "core/io/import.h"
#include "core/shape/nearest_point.h"
#include "core/spline/sweeps.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"
#include "tests/support/peer.h"
#include "tests/support/refill.h"

#include <numeric>

namespace selvage::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

Document ringWithFill(unsigned seed, int sides, const std::string& continuity) {
    Editor editor = editorOf(randomRing(seed, sides).patches);
    editor.execute("fill 0,0,0 " + continuity);
    return editor.document();
}

/// A barrel, whose ends lean inward, closed with two fills.
Document cappedBarrel() {
    Editor editor = editorOf({sphere(20, Vec3::Zero(), {-pi / 3, pi / 3})});
    editor.execute("fill 0,0,20 g2");
    editor.execute("fill 0,0,-20 g1");
    return editor.document();
}

void addFace(Document& document, const std::string& name, Face face) {
    document.add({.name = name, .definition = std::make_shared<const Face>(std::move(face))});
    document.regenerate();
}

Loop turnedLoop(Loop loop) {
    std::ranges::reverse(loop);
    for (Trim& trim : loop) {
        trim.range = trim.range.reversed();
    }
    return loop;
}

void flipFace(Document& document, const std::string& name) {
    const ObjectId id = document.named(name);
    Object object = document.at(id).object;
    Face face = *document.at(id).face;
    face.flipped = !face.flipped;
    object.definition = std::make_shared<const Face>(std::move(face));
    document.put(id, std::move(object));
    document.regenerate();
}

class CadExport : public testing::TestWithParam<const char*> {
protected:
    struct Written {
        CadReport report;
        TopoDS_Shape shape;
        PeerSummary summary;
    };

    Written write(const Document& document, const ExportOptions& options = {}) const {
        Written written{exportFile(document, path, options).cad.value(), peerRead(path)};
        written.summary = peerSummary(written.shape);
        EXPECT_TRUE(written.summary.valid);
        EXPECT_TRUE(written.report.valid);
        EXPECT_EQ(written.summary.solids, written.report.solids);
        if (written.report.meshes == 0) {
            EXPECT_EQ(written.summary.faces, written.report.faces);
            EXPECT_EQ(written.summary.freeEdges, written.report.freeEdges);
        }
        return written;
    }

    /// For a document whose joins are sharp, or else have this continuity.
    static void expectJoinsAsReported(const Written& written, Continuity continuity) {
        const CadReport& report = written.report;
        const std::vector<PeerJoin> joins = peerJoins(written.shape);
        EXPECT_FALSE(joins.empty());
        JoinError worst;
        for (const PeerJoin& join : joins) {
            const bool clear = join.angle < 5 &&
                               std::ranges::none_of(
                                   report.singularPoints,
                                   [&](const Vec3& point) {
                                       return (point - join.point).norm() <= report.singularRadius;
                                   });
            worst.include({join.gap, clear ? join.angle : 0,
                           clear && continuity == Continuity::G2 ? join.curvature : 0});
        }
        EXPECT_LE(worst.gap, 1.01 * report.joins.gap + 1e-9);
        EXPECT_LE(worst.angle, 1.01 * report.joins.angle + 1e-6);
        EXPECT_LE(worst.curvature, 1.01 * report.joins.curvature + 1e-6);
        EXPECT_LE(report.joins.gap, report.tolerance.distance);
        EXPECT_LE(report.joins.angle, report.tolerance.angle);
    }

    /// Compares what Open CASCADE evaluates in the file with the nearest points of the document.
    static void expectErrorsAsReported(const Document& document, const Written& written) {
        const CadReport& report = written.report;
        const Model model = document.faces().model;
        const NearestPointFinder finder(model.faces());
        std::vector<FaceSurvey> surveys;
        for (const FacePtr& face : model.faces()) {
            surveys.push_back(surveyFace(*face));
        }
        SurfaceError worst;
        for (const PeerSample& sample : peerSamples(written.shape, 1500)) {
            const auto nearest = finder.nearest(sample.point);
            worst.include({.distance = nearest.distance});
            const FaceSurvey& survey = surveys[nearest.face];
            if (!sample.shape || survey.isNearSingularPoint(sample.point)) {
                continue;
            }
            const LocalShape exact = model.faces()[nearest.face]->shapeAt(nearest.uv);
            const Vec4 shape =
                exact.normal.dot(sample.shape->head<3>()) < 0 ? -*sample.shape : *sample.shape;
            const bool isPlane = std::abs(shape.w()) * survey.size < 1e-10;
            worst.include(
                {0, degrees(angleBetween(exact.normal, shape.head<3>())),
                 isPlane ? 0 : std::abs(exact.mean() - shape.w()) / survey.largestCurvature});
        }
        EXPECT_TRUE(report.error.isWithin(report.tolerance));
        EXPECT_LE(worst.distance, 1.05 * report.error.distance + 0.01 * report.tolerance.distance);
        EXPECT_LE(worst.angle, 1.05 * report.error.angle + 1e-5);
        EXPECT_LE(worst.curvature, 1.05 * report.error.curvature + 1e-5);
    }

    ScratchFolder folder;
    Path path = folder / (std::string("part.") + GetParam());
};

TEST_P(CadExport, AFillIsWithinItsTolerancesAndStaysJoined) {
    const Document document = ringWithFill(3, 5, "g2");
    for (const double tolerance : {1e-3, 1e-6}) {
        const Written written = write(document, {.tolerance = tolerance});
        EXPECT_EQ(written.summary.faces, 6);
        EXPECT_EQ(written.summary.freeEdges, 5);
        EXPECT_LE(written.summary.highestDegree, 7);
        EXPECT_THAT(written.report.warnings, IsEmpty());
        EXPECT_THAT(written.report.singularPoints, IsEmpty());
        expectErrorsAsReported(document, written);
        expectJoinsAsReported(written, Continuity::G2);
    }
}

TEST_P(CadExport, ARingsFillIsLightAtAnyScale) {
    for (const int sides : {3, 4, 6}) {
        for (const double scale : {1e-4, 1.0}) {
            std::vector<NurbsSurface> patches;
            for (const NurbsSurface& patch : randomRing(sides, sides).patches) {
                std::vector<Vec3> points = patch.control().points;
                for (Vec3& point : points) {
                    point = Eigen::AngleAxisd(1, Vec3(1, 2, 2) / 3) * (scale * point);
                }
                patches.push_back(patch.withPoints(std::move(points)));
            }
            Editor editor = editorOf(patches);
            editor.execute("fill 0,0,0 g2");
            const Written written = write(editor.document());
            EXPECT_EQ(written.summary.faces, sides + 1);
            EXPECT_LE(written.report.controlPoints, 400) << sides << " sides, scale " << scale;
            expectErrorsAsReported(editor.document(), written);
        }
    }
}

TEST_P(CadExport, AFaceThatIsFlatWithinTheToleranceBecomesAPlane) {
    for (const double ripple : {2e-4, 2e-2}) {
        ControlPoints<3> control;
        for (int i = 0; i < 10; ++i) {
            control.points.emplace_back(10 * i, 0, 0);
            control.points.emplace_back(10 * i, 50, i == 4 ? ripple : 0);
        }
        const Document document = documentOf({{Basis::bezier(9), Basis::bezier(1), control}});
        const Written written = write(document);
        const bool isFlat = ripple < 1e-3;
        EXPECT_EQ(written.report.flatFaces, isFlat ? 1 : 0);
        EXPECT_EQ(written.summary.highestDegree, isFlat ? 1 : 7);
        expectErrorsAsReported(document, written);
    }
}

TEST_P(CadExport, ASeamThatIsSlightlyOpenStaysValid) {
    const NurbsSurface tube = cylinder(300, 100);
    std::vector<Vec3> points = tube.control().points;
    for (int j = 0; j < tube.basis(V).size(); ++j) {
        points[tube.index(0, j)].x() += 0.006;
    }
    // Which way the reader guesses depends on where the loop starts, and on the seam's direction.
    for (int variant = 0; variant < 16; ++variant) {
        Document document = documentOf({tube});
        Face face = *document.faces().model.faces()[0];
        face.surface = std::make_shared<const NurbsSurface>(tube.withPoints(points));
        face.flipped = variant >= 8;
        Loop& loop = face.loops[0];
        std::ranges::rotate(loop, loop.begin() + variant % 4);
        for (Trim& trim : loop) {
            trim.reversed = trim.reversed != (variant % 8 >= 4);
        }
        Document open;
        addFace(open, "tube", face);
        const Written written = write(open);
        EXPECT_NEAR(peerArea(written.shape) / (2 * pi * 300 * 100), 1, 1e-2) << variant;
    }
}

TEST_P(CadExport, AFaceThatIsNotValidIsNamed) {
    Document document;
    const auto box = [&](const Vec2& from, const Vec2& to) {
        return rectangleLoop({from, to}, document.edgeIds());
    };
    const NurbsSurface plane = extrude(NurbsCurve3::line({0, 0, 0}, {10, 0, 0}), {0, 10, 0}, {});
    addFace(document, "plate",
            {std::make_shared<NurbsSurface>(plane),
             {box({0, 0}, {1, 1}), turnedLoop(box({0.2, 0.4}, {0.8, 0.6})),
              turnedLoop(box({0.4, 0.2}, {0.6, 0.8}))}});
    const CadReport report = exportFile(document, path).cad.value();

    EXPECT_FALSE(report.valid);
    EXPECT_THAT(report.warnings, testing::Contains(HasSubstr("'plate' is not valid")));
}

TEST_P(CadExport, ExactPiecesAreJoinedToEachOtherAndToTheNeighbours) {
    const Document document = ringWithFill(5, 3, "g2");
    const Written written = write(document, {.exact = true});
    const PieceCounts pieces = written.report.pieces.value();
    EXPECT_GT(pieces.exact, 4 * pieces.approximated);
    EXPECT_GE(pieces.approximated, 3);
    EXPECT_LE(pieces.error, 1e-10);
    EXPECT_EQ(written.summary.faces, 3 + pieces.exact + pieces.approximated);
    EXPECT_EQ(written.summary.freeEdges, 3);
    expectJoinsAsReported(written, Continuity::G1);
}

TEST_P(CadExport, ATubeClosedWithTwoFillsIsASolid) {
    const Written written = write(cappedBarrel());
    EXPECT_EQ(written.summary.solids, 1);
    EXPECT_EQ(written.summary.freeEdges, 0);
    EXPECT_NEAR(peerVolume(written.shape) / (4 * pi / 3 * 8000), 1, 0.01);
    expectJoinsAsReported(written, Continuity::G1);
}

TEST_P(CadExport, SeamsAndPolesSurvive) {
    const Written ball = write(documentOf({sphere(10)}));
    EXPECT_EQ(ball.summary.solids, 1);
    EXPECT_EQ(ball.report.approximatedFaces, 0);
    EXPECT_NEAR(peerVolume(ball.shape), 4000 * pi / 3, 1e-2);
    const Written ring = write(documentOf({torus(30, 5)}));
    EXPECT_NEAR(peerVolume(ring.shape), 2 * pi * pi * 30 * 25, 1e-1);
    const Written tube = write(documentOf({cylinder(2, 37)}));
    EXPECT_EQ(tube.summary.freeEdges, 2);
    EXPECT_NEAR(totalArea(importFile(path).document.faces().model), 4 * pi * 37, 1e-4);
}

TEST_P(CadExport, AShellThatFacesInIsACavityOnlyWithinASolid) {
    Document document = documentOf({sphere(10), sphere(5), sphere(2, {50, 0, 0})});
    flipFace(document, "s2");
    flipFace(document, "s3");
    const Written written = write(document);
    EXPECT_EQ(written.summary.solids, 2);
    EXPECT_NEAR(peerVolume(written.shape), 4 * pi / 3 * (1000 - 125 + 8), 1e-2);
}

TEST_P(CadExport, EachOuterLoopMakesAFaceWithItsOwnHoles) {
    Document document;
    const auto box = [&](double from, double to) {
        return rectangleLoop({Vec2(from, from), Vec2(to, to)}, document.edgeIds());
    };
    const NurbsSurface plane = extrude(NurbsCurve3::line({0, 0, 0}, {10, 0, 0}), {0, 10, 0}, {});
    addFace(document, "frames",
            {std::make_shared<NurbsSurface>(plane),
             {turnedLoop(box(0.4, 0.6)), box(0, 1), box(0.3, 0.7), turnedLoop(box(0.1, 0.9))},
             true});
    const Written written = write(document);
    EXPECT_EQ(written.summary.faces, 2);
    EXPECT_EQ(written.summary.freeEdges, 16);
    EXPECT_NEAR(peerArea(written.shape), 100 - 64 + 16 - 4, 1e-9);
    const Model back = importFile(path).document.faces().model;
    for (const FacePtr& face : back.faces()) {
        EXPECT_TRUE(isNear(face->shapeAt({0.5, 0.5}).normal, Vec3(0, 0, -1), 1e-12));
    }
}

TEST_P(CadExport, UnclampedAndHighDegreeSurfacesBecomeOrdinary) {
    Random random(4);
    for (const int degree : {3, 11}) {
        std::vector<double> knots(2 * degree + 4);
        std::iota(knots.begin(), knots.end(), 0.0);
        const Document document =
            documentOf({wavySheet(random, Basis(degree, knots), Basis::uniform(2, 3), true)});
        const Written written = write(document);
        EXPECT_EQ(written.report.approximatedFaces, degree > 7 ? 1 : 0);
        EXPECT_EQ(written.summary.highestDegree, std::min(degree, 7));
        expectErrorsAsReported(document, written);
    }
}

TEST_P(CadExport, NamesGroupsAndColoursComeBack) {
    Document document = documentOf({sphere(10, Vec3::Zero(), {0, pi / 2}),
                                    sphere(10, Vec3::Zero(), {-pi / 2, 0}), torus(30, 2)});
    const auto label = [&](const std::string& old, Object wanted) {
        wanted.definition = document.at(document.named(old)).object.definition;
        document.put(document.named(old), std::move(wanted));
    };
    label("s1", {"Kuppel \u00FC, it's a long name", "lamp/globe", Colour{200, 30, 7}});
    label("s2", {"bowl", "lamp/globe", Colour{1, 128, 255}});
    label("s3", {"rim", "lamp/stand", Colour{90, 90, 91}});
    document.add({"axis", "lamp", Colour{10, 200, 10},
                  std::make_shared<const NurbsCurve3>(NurbsCurve3::line({0, 0, 0}, {0, 0, 37}))});
    document.regenerate();
    EXPECT_EQ(write(document).summary.looseEdges, 1);

    const Document back = importFile(path).document;
    EXPECT_EQ(back.entries().size(), 4);
    for (const auto& [id, entry] : document.entries()) {
        const Object& object = back.at(back.named(entry->object.name)).object;
        EXPECT_EQ(object.group, entry->object.group) << object.name;
        EXPECT_EQ(object.colour, entry->object.colour) << object.name;
    }
    EXPECT_TRUE(
        isNear(back.at(back.named("axis")).object.controlPoints().back(), Vec3(0, 0, 37), 1e-12));
    const std::string text = readBytes(path);
    EXPECT_THAT(text, testing::Not(HasSubstr(path.parent_path().string())));
    EXPECT_TRUE(std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; }));
}

TEST_P(CadExport, AClosedMeshIsASolidOfPlanarFaces) {
    // The last point repeats the first, and the last triangle has no area.
    const ReferenceMesh mesh{{{0, 0, 0}, {6, 0, 0}, {0, 6, 0}, {0, 0, 6}, {0, 0, 0}},
                             {{0, 2, 1}, {4, 1, 3}, {1, 2, 3}, {0, 3, 2}, {0, 4, 1}}};
    Document document;
    document.add({.name = "scan", .definition = std::make_shared<const ReferenceMesh>(mesh)});
    const Written written = write(document);
    EXPECT_EQ(written.summary.faces, 4);
    EXPECT_EQ(written.summary.freeEdges, 0);
    EXPECT_NEAR(peerVolume(written.shape), 36, 1e-9);
}

TEST_P(CadExport, AFailureLeavesTheOldFile) {
    folder.write(path.filename().string(), "old");
    const Document document = documentOf({sphere(1)});
    EXPECT_THAT([&] { exportFile(Document(), path); }, failsWith("part.", "nothing to write"));
    EXPECT_THAT([&] { exportFile(document, path, {.tolerance = 1e-9}); }, failsWith("at least"));
    Progress progress;
    progress.cancel();
    EXPECT_THROW(exportFile(document, path, {}, progress), Cancelled);
    EXPECT_EQ(readBytes(path), "old");
}

TEST_P(CadExport, AToleranceThatIsMissedGivesAWarning) {
    // The sheet folds back on itself, and at the fold no spline follows its normal.
    ControlPoints<3> control;
    for (const double x : {0, 3, 9, 14, 16, 13, 9, 2, -4, -6}) {
        control.points.emplace_back(x, 0, 0);
        control.points.emplace_back(x, 10, 0.02 * x * x);
    }
    const NurbsSurface folded(Basis::bezier(9), Basis::bezier(1), control);
    const CadReport report = exportFile(documentOf({folded}), path).cad.value();
    EXPECT_LE(report.error.distance, 1e-3);
    EXPECT_FALSE(report.error.isWithin(report.tolerance));
    EXPECT_THAT(report.warnings, testing::ElementsAre(HasSubstr("'s1' misses the tolerance")));
}

TEST_P(CadExport, TheFilletCornerIsASolidWithSingularCorners) {
    REQUIRE_SHARED_FILES();
    Editor editor;
    editor.open(shared("holes/fillet-corner.step"));
    editor.execute("fill 90,90,90 g1");
    const Written written = write(editor.document());
    EXPECT_EQ(written.summary.solids, 1);
    EXPECT_THAT(written.report.warnings, IsEmpty());
    EXPECT_GE(written.report.singularPoints.size(), 4);
    expectJoinsAsReported(written, Continuity::G1);
}

TEST_P(CadExport, RealPartsKeepTheirTopologyAndArea) {
    REQUIRE_SHARED_FILES();
    for (const std::string name :
         {"s1_body_catia_inch.stp", "periodic_surface_fusion.step", "hull_kcs_m.iges"}) {
        const Document document = importFile(shared("files/" + name)).document;
        const Model model = document.faces().model;
        const Written written = write(document);
        EXPECT_EQ(written.summary.faces, count(model.faces())) << name;
        EXPECT_EQ(written.summary.freeEdges, model.freeEdgeCount()) << name;
        EXPECT_NEAR(totalArea(importFile(path).document.faces().model) / totalArea(model), 1, 1e-4)
            << name;
    }
}

TEST_P(CadExport, ARefilledHammerIsAValidSolid) {
    REQUIRE_SHARED_FILES();
    Document document = importFile(shared("files/hammer_euclid.iges")).document;
    document.regenerate();
    ASSERT_EQ(refill(document, document.named("face19"), smoothEdgesOf(document)).refusal, "");
    const Written written = write(document);
    EXPECT_EQ(written.summary.solids, 1);
    EXPECT_EQ(written.report.approximatedFaces, 1);
    EXPECT_THAT(written.report.warnings, IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Formats, CadExport, testing::Values("step", "iges"),
                         [](const auto& format) { return format.param; });

class ExampleExport : public CadExport {
protected:
    ExampleExport() { path = folder / "example.step"; }
};

TEST_P(ExampleExport, IsValidAndWithinTheTolerances) {
    const Document document = example(GetParam()).document();
    const Written written = write(document);
    EXPECT_THAT(written.report.warnings, IsEmpty());
    expectErrorsAsReported(document, written);
}

INSTANTIATE_TEST_SUITE_P(Step, ExampleExport,
                         testing::Values("bottle", "continuity", "cylinders", "dented-panel",
                                         "fender", "five-sided-fill", "highlight-drag", "hull",
                                         "mouse", "triangular-hole"));

} // namespace
} // namespace selvage::test
