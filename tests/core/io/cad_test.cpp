// Small cases that trouble other systems, made by Open CASCADE and read through a file.

#include "core/analysis/joins.h"
#include "core/analysis/measures.h"
#include "core/io/child_process.h"
#include "core/io/import.h"
#include "core/mesh/float_repair.h"
#include "tests/support/matchers.h"
#include "tests/support/mesh_checks.h"
#include "tests/support/peer.h"
#include "tests/support/shared_files.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>

#include <Geom_OffsetSurface.hxx>

#include <Geom_ToroidalSurface.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>

#include "tests/support/shapes.h"

#include <future>

namespace selvage::test {
namespace {

TopoDS_Shape cut(const TopoDS_Shape& a, const TopoDS_Shape& b) {
    return BRepAlgoAPI_Cut(a, b).Shape();
}
TopoDS_Shape rod(const gp_Pnt& from, const gp_Dir& direction, double radius) {
    return BRepPrimAPI_MakeCylinder(gp_Ax2(from, direction), radius, 100).Shape();
}
TopoDS_Wire wireOf(const TopoDS_Edge& edge) {
    return BRepBuilderAPI_MakeWire(edge).Wire();
}

class Cad : public testing::Test {
protected:
    Import through(const TopoDS_Shape& shape, const std::string& name = "part.step",
                   const char* unit = "MM") const {
        peerWrite(shape, folder / name, unit);
        return importFile(folder / name);
    }

    /// Over three decades of tolerance, from STEP and from IGES, whose faces are loose.
    void expectSound(const TopoDS_Shape& shape, bool closed = true) const {

        for (const char* name : {"part.step", "part.iges"}) {
            const Import import = through(shape, name);
            const std::vector<PeerSample> samples = peerSamples(peerRead(folder / name), 3000);
            EXPECT_THAT(import.problems, testing::IsEmpty());
            const Model model = import.document.faces().model;
            EXPECT_NEAR(totalArea(model) / peerArea(shape), 1, 1e-4) << name;
            double ownGap = 0;
            for (const Join& join : measureJoins(model)) {
                ownGap = std::max(ownGap, join.error.gap);
            }
            EXPECT_LT(ownGap, defaultMeshDistance(model) / 2);
            for (const double share : {0.3, 1.0, 10.0, 300.0}) {
                SCOPED_TRACE(fmt::format("{} at {}", name, share));
                const double tolerance = share * defaultMeshDistance(model);
                const Mesh mesh = meshModel(model, {.distance = tolerance});
                const MeshFaults allowed{.openEdges =
                                             closed ? 0 : static_cast<int>(mesh.openEdgeCount())};
                EXPECT_EQ(faultsByIndex(mesh), allowed);
                Mesh forStl = mesh;
                if (floatsAreCoarse(mesh, tolerance)) {
                    makeSoundInFloat(forStl);
                }
                EXPECT_EQ(faultsInFloat(forStl), allowed);
                EXPECT_TRUE(!closed || volumeOf(mesh) > 0);
                const DistanceToMesh distance(mesh);
                double worst = 0;
                for (const PeerSample& sample : samples) {
                    worst = std::max(worst, distance(sample.point));
                }
                EXPECT_LE(worst, tolerance + ownGap);
            }
        }
    }

    ScratchFolder folder;
};

TEST_F(Cad, ACircleTangentToAllSidesOfItsSquare) {
    const TopoDS_Wire circle =
        wireOf(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({5, 5, 0}, gp::DZ()), 5)));
    expectSound(BRepBuilderAPI_MakeFace(circle).Shape(), false);
    const TopoDS_Face square = BRepBuilderAPI_MakeFace(gp_Pln(), 0, 10, 0, 10);
    const TopoDS_Shape pierced =
        BRepBuilderAPI_MakeFace(square, TopoDS::Wire(circle.Reversed())).Shape();
    expectSound(pierced, false);
    expectSound(BRepPrimAPI_MakePrism(pierced, gp_Vec(0, 0, 3)).Shape());
}

TEST_F(Cad, AHoleSlidAcrossACylindersSeam) {
    for (const double angle : {-0.5, -0.3047, -0.1, 0.0, 0.2, 0.3046}) {
        SCOPED_TRACE(angle);
        expectSound(cut(BRepPrimAPI_MakeCylinder(10, 20).Shape(),
                        rod({0, 0, 10}, {std::cos(angle), std::sin(angle), 0}, 3)));
    }
}

TEST_F(Cad, ASphereWithNoEdges) {
    expectSound(BRepPrimAPI_MakeSphere(7).Shape());
    EXPECT_THAT(readBytes(folder / "part.step"), testing::Not(testing::HasSubstr("EDGE_CURVE")));
}

TEST_F(Cad, ASphereWithAHole) {
    expectSound(cut(BRepPrimAPI_MakeSphere(10).Shape(), rod({0, 0, 0}, {1, 1, 1}, 3)));
    expectSound(cut(BRepPrimAPI_MakeSphere(10).Shape(), rod({1, 0, 0}, {0, 0, 1}, 3)));
}

TEST_F(Cad, ATorusInTwoFaces) {
    const Handle(Geom_Surface) surface = new Geom_ToroidalSurface(gp_Ax3(), 20, 6);
    for (const bool acrossTube : {false, true}) {
        BRepBuilderAPI_Sewing sewing;
        for (const double from : {0.0, pi}) {
            sewing.Add(
                acrossTube
                    ? BRepBuilderAPI_MakeFace(surface, from, from + pi, 0, 2 * pi, 1e-7).Shape()
                    : BRepBuilderAPI_MakeFace(surface, 0, 2 * pi, from, from + pi, 1e-7).Shape());
        }
        sewing.Perform();
        expectSound(sewing.SewedShape());
    }
}

TEST_F(Cad, ConesAndSweptAndOffsetSurfaces) {
    expectSound(BRepPrimAPI_MakeCone(5, 0, 12).Shape());
    const TopoDS_Shape oval =
        BRepBuilderAPI_MakeFace(
            wireOf(BRepBuilderAPI_MakeEdge(gp_Elips(gp_Ax2({20, 0, 0}, gp::DY()), 6, 3))))
            .Shape();
    expectSound(BRepPrimAPI_MakePrism(oval, gp_Vec(1, 9, 2)).Shape());
    expectSound(BRepPrimAPI_MakeRevol(oval, gp::OZ(), 4.0).Shape());
    Random random(14);
    const Handle(Geom_Surface) offset = new Geom_OffsetSurface(
        peerSurface(wavySheet(random, Basis::bezier(3), Basis::bezier(3), false)), 3);
    expectSound(BRepBuilderAPI_MakeFace(offset, 1e-7).Shape(), false);
}

TEST_F(Cad, APartAKilometreFromTheOrigin) {
    gp_Trsf away;
    away.SetTranslation({1e6, -3e5, 2e5});
    expectSound(
        BRepBuilderAPI_Transform(
            cut(BRepPrimAPI_MakeSphere(50).Shape(), rod({0, 0, 0}, {1, 1, 1}, 15)), away, true)
            .Shape());
}

TEST_F(Cad, ACubeIsTenMillimetresInEveryUnit) {
    for (const char* name : {"cube.step", "cube.iges"}) {
        for (const char* unit : {"MM", "M", "INCH"}) {
            const Model model =
                through(BRepPrimAPI_MakeBox(10, 10, 10).Shape(), name, unit).document.faces().model;
            EXPECT_TRUE(isNear(exactBounds(model).max(), Vec3::Constant(10), 1e-6))
                << name << " " << unit;
            EXPECT_EQ(meshModel(model, {}).triangleCount(), 12U);
            EXPECT_EQ(model.freeEdgeCount(), 0);
        }
    }
}

TEST_F(Cad, InstancesKeepTheirPlacesNamesAndColours) {
    Handle(TDocStd_Document) source;
    XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", source);
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(source->Main());
    const TDF_Label assembly = shapes->NewShape();
    const TDF_Label part = shapes->AddShape(BRepPrimAPI_MakeBox(1, 2, 3).Shape(), false);
    TDataStd_Name::Set(assembly, "frame");
    TDataStd_Name::Set(part, TCollection_ExtendedString("\u00E9querre", true));
    XCAFDoc_DocumentTool::ColorTool(source->Main())
        ->SetColor(part, Quantity_Color(0.8, 0.4, 0.2, Quantity_TOC_sRGB), XCAFDoc_ColorSurf);
    for (const double angle : {pi / 2, pi}) {
        gp_Trsf turn;
        turn.SetRotation(gp_Ax1({-5, 0, 0}, gp::DZ()), angle);
        shapes->AddComponent(assembly, part, turn);
    }
    shapes->UpdateAssemblies();
    STEPCAFControl_Writer writer;
    ASSERT_TRUE(writer.Perform(source, (folder / "frame.step").c_str()));

    const Document document = importFile(folder / "frame.step").document;
    const Model model = document.faces().model;
    EXPECT_TRUE(isNear(exactBounds(model).min(), Vec3(-11, -2, 0), 1e-9));
    EXPECT_TRUE(isNear(exactBounds(model).max(), Vec3(-5, 6, 3), 1e-9));
    EXPECT_NEAR(volumeOf(meshModel(model, {})), 12, 1e-9);
    EXPECT_EQ(document.at(document.named("\u00E9querre.1")).object.group, "frame/\u00E9querre");
    EXPECT_EQ(document.at(document.named("\u00E9querre.12")).object.group,
              "frame/\u00E9querre (2)");
    EXPECT_EQ(document.at(document.named("\u00E9querre.12")).object.colour, (Colour{204, 102, 51}));
}

TEST_F(Cad, FreeCurvesAreRead) {
    for (const char* name : {"arc.step", "arc.iges"}) {
        const Document document =
            through(BRepBuilderAPI_MakeEdge(gp_Circ(gp::XOY(), 4), 0, 2).Shape(), name).document;
        const NurbsCurve3& arc = *std::get<CurvePtr>(document.at(1).object.definition);
        EXPECT_NEAR(arc.evaluate(arc.domain().at(0.37)).value.norm(), 4, 1e-7);
        EXPECT_TRUE(isNear(arc.evaluate(arc.domain().to).value,
                           Vec3(4 * std::cos(2), 4 * std::sin(2), 0), 1e-7));
    }
}

TEST_F(Cad, AFaceThatCannotBeReadIsReported) {
    peerWrite(BRepPrimAPI_MakeBox(1, 2, 3).Shape(), folder / "box.step");
    std::string text = readBytes(folder / "box.step");
    text.replace(text.find("= PLANE("), 8, "= PLAIN(");
    const Import import = importFile(folder.write("damaged.step", text));
    EXPECT_EQ(count(import.document.entries()), 5);
    EXPECT_THAT(import.problems, testing::ElementsAre(testing::StartsWith("face #17: ")));
}

TEST(ChildProcess, ACrashOrAHangEndsOnlyTheChild) {
    using namespace std::chrono_literals;
    Progress progress;
    const ChildResult crashed =
        runChild("/bin/sh", {"-c", "echo partial; kill -KILL $$"}, 60s, progress);
    EXPECT_EQ(crashed.end, ChildResult::End::Crashed);
    EXPECT_EQ(crashed.output, "partial\n");
    EXPECT_EQ(runChild("/bin/sleep", {"1000"}, 50ms, progress).end, ChildResult::End::TimedOut);
    std::future<ChildResult> hanging = std::async(
        std::launch::async, [&] { return runChild("/bin/sleep", {"1000"}, 1000s, progress); });
    progress.cancel();
    EXPECT_THROW(hanging.get(), Cancelled);
}

} // namespace
} // namespace selvage::test
