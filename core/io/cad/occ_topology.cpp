#include "core/io/cad/occ_topology.h"

#include "core/approximate/face_approximation.h"
#include "core/base/parallel.h"
#include "core/io/cad/edge_curves.h"
#include "core/io/cad/occ_geometry.h"
#include "core/io/cad/occ_splines.h"
#include "core/spline/hermite.h"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

namespace selvage {
namespace {

/// A tolerance for a distance that was found from samples.
double covering(double distance) {
    return 1.1 * distance + Precision::Confusion();
}

TopoDS_Vertex vertexAt(const Vec3& point) {
    TopoDS_Vertex vertex;
    BRep_Builder().MakeVertex(vertex, toPoint(point), Precision::Confusion());
    return vertex;
}

/// Without a curve, the edge is degenerate.
TopoDS_Edge edgeBetween(const TopoDS_Vertex& start, const TopoDS_Vertex& end,
                        const Handle(Geom_Curve) & curve, Interval range) {
    const BRep_Builder builder;
    TopoDS_Edge edge;
    builder.MakeEdge(edge);
    if (curve) {
        builder.UpdateEdge(edge, curve, Precision::Confusion());
        builder.Range(edge, range.from, range.to);
    } else {
        builder.Degenerated(edge, true);
    }
    builder.Add(edge, start.Oriented(TopAbs_FORWARD));
    builder.Add(edge, end.Oriented(TopAbs_REVERSED));
    return edge;
}

class FaceJoiner {
public:
    FaceJoiner(const Model& model, double tolerance) : model_(model) {
        std::vector<std::optional<EdgeCurves>> curves(model.edges().size());
        addVertices();
        parallelFor(count(curves), [&](int i) {
            const Edge& edge = model.edges()[i];
            curves[i] = edgeCurves(
                model, edge, toVec(BRep_Tool::Pnt(vertices_[edge.vertices[0]]).XYZ()), tolerance);
        });
        for (const FacePtr& face : model.faces()) {
            builder_.MakeFace(faces_.emplace_back(),
                              toOcc(dynamic_cast<const NurbsSurface&>(*face->surface)),
                              Precision::Confusion());
        }
        for (int i = 0; i < count(curves); ++i) {
            addEdge(model.edges()[i], *curves[i]);
        }
        for (int face = 0; face < count(faces_); ++face) {
            addWires(face);
        }
    }

    const std::vector<TopoDS_Face>& faces() const { return faces_; }

private:
    void cover(const TopoDS_Vertex& vertex, const Vec3& point) {
        builder_.UpdateVertex(vertex, covering(BRep_Tool::Pnt(vertex).Distance(toPoint(point))));
    }

    void addVertices() {
        std::vector<Box3> corners(model_.vertexCount());
        for (int face = 0; face < count(model_.faces()); ++face) {
            forEachTrim(model_, face, [&](TrimRef ref, const Trim& trim) {
                corners[model_.startVertex(ref)].extend(model_.path(ref).point(trim.range.from));
            });
        }
        for (const Box3& box : corners) {
            vertices_.push_back(vertexAt(box.center()));
        }
    }

    void addEdge(const Edge& edge, const EdgeCurves& curves) {
        const TopoDS_Edge& made = edges_.emplace_back(edgeBetween(
            vertices_[edge.vertices[0]], vertices_[edge.vertices[1]], toOcc(curves.inSpace), {}));
        const double tolerance = covering(curves.deviation);
        for (int i = 0; i < count(edge.uses); ++i) {
            const TrimRef use = edge.uses[i];
            if (i > 0 && edge.uses[i - 1].face == use.face) {
                // A seam: the curve of the use that runs along the edge comes first.
                const int along = model_.trim(use).reversed ? i - 1 : i;
                builder_.UpdateEdge(made, toOcc(curves.inDomains[along]),
                                    toOcc(curves.inDomains[2 * i - 1 - along]), faces_[use.face],
                                    tolerance);
            } else {
                builder_.UpdateEdge(made, toOcc(curves.inDomains[i]), faces_[use.face], tolerance);
            }
            const Interval range = model_.rangeAlongEdge(use);
            cover(vertices_[edge.vertices[0]], model_.path(use).point(range.from));
            cover(vertices_[edge.vertices[1]], model_.path(use).point(range.to));
        }
        builder_.Range(made, 0, 1);
        for (const int vertex : edge.vertices) {
            builder_.UpdateVertex(vertices_[vertex], tolerance);
        }
    }

    TopoDS_Edge collapsedEdge(TrimRef ref) {
        const Trim& trim = model_.trim(ref);
        const TopoDS_Vertex& vertex = vertices_[model_.startVertex(ref)];
        const TrimPath path = model_.path(ref);
        for (const double t : path.samples(8)) {
            cover(vertex, path.point(t));
        }
        TopoDS_Edge edge = edgeBetween(vertex, vertex, nullptr, {});
        builder_.UpdateEdge(edge, toOcc(unitStretch(*trim.curve, trim.range)), faces_[ref.face],
                            Precision::Confusion());
        builder_.Range(edge, 0, 1);
        return edge;
    }

    void addWires(int face) {
        std::vector<TopoDS_Wire> wires(model_.faces()[face]->loops.size());
        for (TopoDS_Wire& wire : wires) {
            builder_.MakeWire(wire);
            wire.Closed(true);
        }
        forEachTrim(model_, face, [&](TrimRef ref, const Trim& trim) {
            if (trim.collapsed()) {
                builder_.Add(wires[ref.loop], collapsedEdge(ref));
            } else {
                builder_.Add(wires[ref.loop],
                             edges_[model_.findEdge(trim.edge)].Oriented(
                                 trim.reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
            }
        });
        for (const TopoDS_Wire& wire : wires) {
            builder_.Add(faces_[face], wire);
        }
        if (model_.faces()[face]->flipped) {
            faces_[face].Reverse();
        }
    }

    const Model& model_;
    BRep_Builder builder_;
    std::vector<TopoDS_Vertex> vertices_;
    std::vector<TopoDS_Edge> edges_;
    std::vector<TopoDS_Face> faces_;
};

} // namespace

std::vector<TopoDS_Face> occFaces(const Model& model, double tolerance) {
    return FaceJoiner(model, tolerance).faces();
}

std::vector<OccFacet> occFacets(const ReferenceMesh& mesh) {
    const BRep_Builder builder;
    std::vector<TopoDS_Vertex> vertices;
    // Some formats repeat a point for each of its normals.
    std::map<std::array<double, 3>, int> firstAt;
    std::vector<int> welded;
    for (const Vec3& position : mesh.positions) {
        const auto [first, isNew] =
            firstAt.try_emplace({position.x(), position.y(), position.z()}, count(welded));
        welded.push_back(first->second);
        vertices.push_back(isNew ? vertexAt(position) : TopoDS_Vertex());
    }
    std::multimap<std::pair<int, int>, TopoDS_Edge> waiting; // For a triangle on their right.
    const auto edgeFrom = [&](int from, int to) {
        if (auto partner = waiting.extract({to, from})) {
            return partner.mapped().Reversed();
        }
        const gp_Vec along(toPoint(mesh.positions[from]), toPoint(mesh.positions[to]));
        const TopoDS_Edge edge = edgeBetween(vertices[from], vertices[to],
                                             new Geom_Line(toPoint(mesh.positions[from]), along),
                                             {0, along.Magnitude()});
        waiting.emplace(std::pair(from, to), edge);
        return edge.Oriented(TopAbs_FORWARD);
    };
    std::vector<OccFacet> facets;
    for (int i = 0; i < count(mesh.triangles); ++i) {
        const auto [a, b, c] = mesh.triangles[i];
        const Vec3 first = mesh.positions[b] - mesh.positions[a];
        const Vec3 second = mesh.positions[c] - mesh.positions[a];
        const Vec3 normal = first.cross(second);
        if (normal.norm() <= Precision::Confusion() * (first.norm() + second.norm())) {
            continue;
        }
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
            builder.Add(wire, edgeFrom(welded[from], welded[to]));
        }
        wire.Closed(true);
        TopoDS_Face face;
        builder.MakeFace(face, new Geom_Plane(toPoint(mesh.positions[a]), toPoint(normal).XYZ()),
                         Precision::Confusion());
        builder.Add(face, wire);
        facets.push_back({face, i});
    }
    return facets;
}

TopoDS_Edge occEdge(const NurbsCurve3& curve, double tolerance) {
    const auto jetAt = [&](double t, Interval piece) {
        return curve.evaluate(withinPiece(t, piece));
    };
    const Handle(Geom_BSplineCurve) spline =
        toOcc(curve.basis().degree() <= highestFileDegree
                  ? curve
                  : approximateByHermite<3>(jetAt, curve.breaks(), Vec3::Constant(tolerance)));
    const TopoDS_Vertex start = vertexAt(toVec(spline->StartPoint().XYZ()));
    return edgeBetween(start,
                       spline->IsClosed() ? start : vertexAt(toVec(spline->EndPoint().XYZ())),
                       spline, curve.domain());
}

} // namespace selvage
