#include "core/command/editor.h"
#include "tests/bench/bench.h"
#include "tests/support/peer.h"
#include "tests/support/shared_files.h"

#include <BRepGProp.hxx>
#include <BRepOffsetAPI_MakeFilling.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <ShapeAnalysis_FreeBounds.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>

namespace selvage::bench {
namespace {

/// The shorter of a ring's two free borders, and a point on it.
std::pair<TopoDS_Shape, Vec3> holeOf(const TopoDS_Shape& ring) {
    const ShapeAnalysis_FreeBounds bounds(ring, false, false);
    TopoDS_Shape hole;
    double shortest = infinity;
    for (TopExp_Explorer wires(bounds.GetClosedWires(), TopAbs_WIRE); wires.More(); wires.Next()) {
        GProp_GProps properties;
        BRepGProp::LinearProperties(wires.Current(), properties);
        if (properties.Mass() < shortest) {
            hole = wires.Current();
        }
        shortest = std::min(shortest, properties.Mass());
    }
    return {
        hole,
        test::fromPeer(
            BRep_Tool::Pnt(TopoDS::Vertex(TopExp_Explorer(hole, TopAbs_VERTEX).Current())).XYZ())};
}

void fillByPeer(const TopoDS_Shape& ring, const TopoDS_Shape& hole) {
    TopTools_IndexedDataMapOfShapeListOfShape faces;
    TopExp::MapShapesAndAncestors(ring, TopAbs_EDGE, TopAbs_FACE, faces);
    BRepOffsetAPI_MakeFilling filling;
    for (TopExp_Explorer edges(hole, TopAbs_EDGE); edges.More(); edges.Next()) {
        filling.Add(TopoDS::Edge(edges.Current()),
                    TopoDS::Face(faces.FindFromKey(edges.Current()).First()), GeomAbs_G1);
    }
    filling.Build();
    if (!filling.IsDone()) {
        fail("the peer's fill failed");
    }
}

} // namespace

void fill(std::string_view filter) {
    if (!test::haveSharedFiles()) {
        return fmt::print("Skipped: ../shared is absent\n");
    }
    fmt::print("A G2 fill and one step of a drag, in ms, beside BRepOffsetAPI_MakeFilling with "
               "tangency\n{:10} {:>8} {:>8} {:>8} {:>10} {:>10}\n",
               "", "fill", "step", "peer", "fill/peer", "step/peer");
    for (const std::string name :
         {"3-sided", "4-sided", "5-sided", "6-sided", "L", "flat", "slot", "star"}) {
        if (name.find(filter) == std::string::npos) {
            continue;
        }
        const Path path = test::shared("holes/" + name + ".step");
        const TopoDS_Shape ring = test::peerRead(path);
        const std::pair<TopoDS_Shape, Vec3> hole = holeOf(ring);
        Editor open;
        open.open(path);
        Editor filled;
        const auto runPeer = [&] { return secondsOf([&] { fillByPeer(ring, hole.first); }); };
        const auto runFill = [&] {
            filled = open;
            return secondsOf([&] { filled.execute("fill " + pointWord(hole.second)); });
        };
        const double first = mediansInTurn(5, runFill, runPeer).first;
        const auto [step, peer] = mediansInTurn(
            5, [&] { return secondsOf([&] { filled.draft("move-points 0,0,5 face1[2,2]"); }); },
            runPeer);
        fmt::print("{:10} {:8.1f} {:8.1f} {:8.1f} {:10.3f} {:10.3f}\n", name, 1e3 * first,
                   1e3 * step, 1e3 * peer, first / peer, step / peer);
    }
}

} // namespace selvage::bench
