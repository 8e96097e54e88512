#include "core/io/cad/occ_faces.h"

#include "core/io/cad/occ_geometry.h"
#include "core/shape/loop_repair.h"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>

namespace selvage {
namespace {

struct WireTrim {
    Trim trim;
    TopoDS_Vertex startVertex;
    TopoDS_Vertex endVertex;
};

/// Puts a wire's trims end to end; Open CASCADE stores them in any order. A seam's vertex has two
/// places in the domain, so distance there decides among the trims that leave it.
Loop chained(std::vector<WireTrim> trims, const Vec2& extent) {
    Loop loop;
    for (auto last = trims.begin(); last != trims.end(); ++last) {
        loop.push_back(last->trim);
        const Vec2 end = last->trim.curve->evaluate(last->trim.range.to).value;
        const auto next =
            std::ranges::min_element(last + 1, trims.end(), {}, [&](const WireTrim& other) {
                const Vec2 start = other.trim.curve->evaluate(other.trim.range.from).value;
                return (start - end).cwiseQuotient(extent).norm() +
                       (other.startVertex.IsSame(last->endVertex) ? 0 : 0.01);
            });
        if (next != trims.end()) {
            std::rotate(last + 1, next, next + 1);
        }
    }
    return loop;
}

std::vector<Vec3> placed(std::vector<Vec3> points, const TopLoc_Location& location) {
    for (Vec3& point : points) {
        point = toVec(
            gp_Pnt(point.x(), point.y(), point.z()).Transformed(location.Transformation()).XYZ());
    }
    return points;
}

} // namespace

EdgeId FaceConverter::idOf(const TopoDS_Edge& edge) {
    if (BRep_Tool::Degenerated(edge)) {
        return noEdge;
    }
    if (!known_.IsBound(edge)) {
        known_.Bind(edge, static_cast<int>(ids_->take()));
    }
    return known_.Find(edge);
}

Face FaceConverter::convert(const TopoDS_Face& face) {
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    TopLoc_Location location;
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(forward, location);
    if (!surface) {
        fail("it has no surface");
    }
    Box2 used;
    BRepTools::UVBounds(forward, used.min().x(), used.max().x(), used.min().y(), used.max().y());
    if (!(used.sizes().maxCoeff() < 1e15)) {
        fail("it has no border, and its surface is unbounded");
    }
    if (!(used.sizes().minCoeff() > 0)) {
        fail("its trims enclose no area");
    }
    const ConvertedSurface converted = convertSurface(surface, used);

    Face result{.surface = std::make_shared<NurbsSurface>(converted.surface.withPoints(
                    placed(converted.surface.control().points, location)))};
    for (TopExp_Explorer wires(forward, TopAbs_WIRE); wires.More(); wires.Next()) {
        std::vector<WireTrim> trims;
        for (TopExp_Explorer edges(wires.Current(), TopAbs_EDGE); edges.More(); edges.Next()) {
            const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
            const bool reversed = edge.Orientation() == TopAbs_REVERSED;
            if (!reversed && edge.Orientation() != TopAbs_FORWARD) {
                continue; // It bounds nothing.
            }
            Interval range;
            const Handle(Geom2d_Curve) curve =
                BRep_Tool::CurveOnSurface(edge, forward, range.from, range.to);
            if (!curve) {
                fail("one of its edges could not be laid on its surface");
            }
            if (!(range.length() > Precision::PConfusion())) {
                continue;
            }
            const auto trim = std::make_shared<NurbsCurve2>(convertTrim(curve, range, converted));
            trims.push_back({{trim, reversed ? trim->domain().reversed() : trim->domain(),
                              idOf(edge), reversed},
                             TopExp::FirstVertex(edge, true),
                             TopExp::LastVertex(edge, true)});
        }
        if (!trims.empty()) {
            result.loops.push_back(chained(std::move(trims), used.sizes()));
        }
    }
    if (result.loops.empty()) {
        result = untrimmedFace(result.surface, *ids_);
    }
    repairLoops(result, *ids_);
    // A mirrored placement turns du x dv to the other side of the material.
    result.flipped =
        (face.Orientation() == TopAbs_REVERSED) != location.Transformation().IsNegative();
    return result;
}

NurbsCurve3 convertFreeEdge(const TopoDS_Edge& edge) {
    Interval range;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, range.from, range.to);
    if (!curve || !(range.length() > 0 && range.length() < 1e15)) {
        fail("it has no bounded curve");
    }
    return convertCurve(curve, range);
}

} // namespace selvage
