#include "tests/support/peer.h"

#include "core/base/stopwatch.h"

#include "core/spline/descent.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepLProp_SLProps.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <GeomAPI_IntSS.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace selvage::test {
namespace {

bool isStep(const Path& path) {
    return extensionOf(path).starts_with(".st");
}

std::pair<TColStd_Array1OfReal, TColStd_Array1OfInteger> knotsAndCounts(const Basis& basis) {
    std::vector<double> distinct = basis.knots();
    distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
    TColStd_Array1OfReal knots(1, count(distinct));
    TColStd_Array1OfInteger counts(1, count(distinct));
    for (int i = 0; i < count(distinct); ++i) {
        knots(i + 1) = distinct[i];
        counts(i + 1) = static_cast<int>(std::ranges::count(basis.knots(), distinct[i]));
    }
    return {knots, counts};
}

/// The outline is a polyline through each edge as this face has it.
struct Outline {
    std::vector<Vec3> points;
    double gap = 0;
};

Outline outlineOf(const TopoDS_Face& face) {
    Outline outline;
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
        const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
        const BRepAdaptor_Curve curve(edge, face);
        constexpr int steps = 23;
        for (int i = 0; i <= steps; ++i) {
            outline.points.push_back(
                fromPeer(curve
                             .Value(std::lerp(curve.FirstParameter(), curve.LastParameter(),
                                              ratio(i, steps)))
                             .XYZ()));
        }
        outline.gap = std::max(outline.gap, BRep_Tool::Tolerance(edge));
    }
    return outline;
}

TopTools_IndexedDataMapOfShapeListOfShape facesOfEdges(const TopoDS_Shape& shape) {
    TopTools_IndexedDataMapOfShapeListOfShape faces;
    TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces);
    return faces;
}

/// The face's normal and, last, its mean curvature.
std::optional<Vec4> shapeOn(const BRepAdaptor_Surface& surface, const gp_Pnt2d& uv) {
    BRepLProp_SLProps props(surface, uv.X(), uv.Y(), 2, 1e-12);
    if (!props.IsNormalDefined() || !props.IsCurvatureDefined()) {
        return std::nullopt;
    }
    const gp_Dir& normal = props.Normal();
    return (surface.Face().Orientation() == TopAbs_REVERSED ? -1 : 1) *
           Vec4(normal.X(), normal.Y(), normal.Z(), props.MeanCurvature());
}

/// A face along one of its edges.
class FaceAlongEdge {
public:
    FaceAlongEdge(const TopoDS_Edge& edge, const TopoDS_Shape& face)
        : curve_(edge, TopoDS::Face(face)), surface_(TopoDS::Face(face), false) {}

    Interval range() const { return {curve_.FirstParameter(), curve_.LastParameter()}; }

    CurveJet<3> jet(double t) const {
        gp_Pnt2d uv;
        gp_Vec2d along;
        curve_.D1(t, uv, along);
        gp_Pnt point;
        gp_Vec du;
        gp_Vec dv;
        surface_.D1(uv.X(), uv.Y(), point, du, dv);
        return {fromPeer(point.XYZ()), fromPeer((du * along.X() + dv * along.Y()).XYZ()),
                Vec3::Zero()};
    }

    std::optional<Vec4> shape(double t) const { return shapeOn(surface_, curve_.Value(t)); }

private:
    BRepAdaptor_Curve2d curve_;
    BRepAdaptor_Surface surface_;
};

} // namespace

Handle(Geom_BSplineSurface) peerSurface(const NurbsSurface& surface) {
    TColgp_Array2OfPnt poles(1, surface.basis(U).size(), 1, surface.basis(V).size());
    TColStd_Array2OfReal weights(1, poles.ColLength(), 1, poles.RowLength());
    for (int i = 0; i < poles.ColLength(); ++i) {
        for (int j = 0; j < poles.RowLength(); ++j) {
            poles(i + 1, j + 1) = {surface.point(i, j).x(), surface.point(i, j).y(),
                                   surface.point(i, j).z()};
            weights(i + 1, j + 1) = surface.control().weight(surface.index(i, j));
        }
    }
    const auto [knotsU, countsU] = knotsAndCounts(surface.basis(U));
    const auto [knotsV, countsV] = knotsAndCounts(surface.basis(V));
    return new Geom_BSplineSurface(poles, weights, knotsU, knotsV, countsU, countsV,
                                   surface.degree(U), surface.degree(V));
}

std::vector<NurbsCurve3> peerIntersection(const NurbsSurface& first, const NurbsSurface& second,
                                          double tolerance, double& seconds) {
    const std::array surfaces{peerSurface(first), peerSurface(second)};
    Stopwatch stopwatch;
    const GeomAPI_IntSS intersection(surfaces[0], surfaces[1], tolerance);
    seconds = stopwatch.lap();
    std::vector<NurbsCurve3> curves;
    for (int line = 1; line <= intersection.NbLines(); ++line) {
        const Handle(Geom_BSplineCurve) curve =
            GeomConvert::CurveToBSplineCurve(intersection.Line(line));
        curve->SetNotPeriodic();
        ControlPoints<3> control;
        for (int i = 1; i <= curve->NbPoles(); ++i) {
            control.points.push_back(fromPeer(curve->Pole(i).XYZ()));
            control.weights.push_back(curve->Weight(i));
        }
        const TColStd_Array1OfReal& knots = curve->KnotSequence();
        curves.emplace_back(Basis(curve->Degree(), {knots.begin(), knots.end()}), control);
    }
    return curves;
}

TopoDS_Shape peerRead(const Path& path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const auto readWith = [&](XSControl_Reader&& reader) {
        if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) {
            fail("Open CASCADE cannot read {}", path.string());
        }
        reader.TransferRoots();
        return reader.OneShape();
    };
    return isStep(path) ? readWith(STEPControl_Reader()) : readWith(IGESControl_Reader());
}

void peerWrite(const TopoDS_Shape& shape, const Path& path, const char* unit) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    bool written = false;
    if (isStep(path)) {
        STEPControl_Controller::Init();
        Interface_Static::SetCVal("write.step.unit", unit);
        STEPControl_Writer writer;
        written = writer.Transfer(shape, STEPControl_AsIs) == IFSelect_RetDone &&
                  writer.Write(path.c_str()) == IFSelect_RetDone;
    } else {
        IGESControl_Controller::Init();
        IGESControl_Writer writer(unit, 0);
        written = writer.AddShape(shape) && writer.Write(path.c_str());
    }
    if (!written) {
        fail("Open CASCADE cannot write {}", path.string());
    }
}

double peerArea(const TopoDS_Shape& shape) {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(shape, properties);
    return properties.Mass();
}

double peerVolume(const TopoDS_Shape& shape) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(shape, properties, 1e-8);
    return properties.Mass();
}

PeerSummary peerSummary(const TopoDS_Shape& shape) {
    PeerSummary summary{.valid = !shape.IsNull() && BRepCheck_Analyzer(shape).IsValid()};
    for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
        ++summary.solids;
    }
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        ++summary.faces;
        const BRepAdaptor_Surface surface(TopoDS::Face(faces.Current()), false);
        if (surface.GetType() == GeomAbs_BSplineSurface) {
            summary.highestDegree =
                std::max({summary.highestDegree, surface.UDegree(), surface.VDegree()});
        }
    }
    const auto faces = facesOfEdges(shape);
    for (int i = 1; i <= faces.Extent(); ++i) {
        if (!BRep_Tool::Degenerated(TopoDS::Edge(faces.FindKey(i)))) {
            summary.freeEdges += faces(i).Extent() == 1 ? 1 : 0;
            summary.looseEdges += faces(i).IsEmpty() ? 1 : 0;
        }
    }
    return summary;
}

std::vector<PeerJoin> peerJoins(const TopoDS_Shape& shape) {
    constexpr int steps = 37;
    std::vector<PeerJoin> joins;
    const auto faces = facesOfEdges(shape);
    for (int i = 1; i <= faces.Extent(); ++i) {
        const TopoDS_Edge& edge = TopoDS::Edge(faces.FindKey(i));
        if (faces(i).Extent() != 2 || faces(i).First().IsSame(faces(i).Last()) ||
            BRep_Tool::Degenerated(edge)) {
            continue;
        }
        const FaceAlongEdge first(edge, faces(i).First());
        const FaceAlongEdge second(edge, faces(i).Last());
        for (int step = 0; step < steps; ++step) {
            const double t = first.range().at((step + 0.5) / steps);
            const Vec3 point = first.jet(t).value;
            const double foot =
                descendOnCurve([&](double s) { return second.jet(s); }, second.range(), point, t);
            const std::optional<Vec4> a = first.shape(t);
            const std::optional<Vec4> b = second.shape(foot);
            if (a && b) {
                joins.push_back({point, (second.jet(foot).value - point).norm(),
                                 degrees(angleBetween(a->head<3>(), b->head<3>())),
                                 std::abs(a->w() - b->w())});
            }
        }
    }
    return joins;
}

std::vector<PeerSample> peerSamples(const TopoDS_Shape& shape, int total) {
    std::vector<std::pair<TopoDS_Face, double>> faces;
    double area = 0;
    for (TopExp_Explorer explorer(shape, TopAbs_FACE); explorer.More(); explorer.Next()) {
        area += faces
                    .emplace_back(TopoDS::Face(explorer.Current()),
                                  std::abs(peerArea(explorer.Current())))
                    .second;
    }
    std::vector<PeerSample> samples;
    for (const auto& [face, ownArea] : faces) {
        const Outline outline = outlineOf(face);
        for (const Vec3& point : outline.points) {
            samples.push_back({point, outline.gap});
        }
        Box2 box;
        BRepTools::UVBounds(face, box.min().x(), box.max().x(), box.min().y(), box.max().y());
        const BRepAdaptor_Surface surface(face);
        const BRepTopAdaptor_FClass2d region(face, 1e-9);
        for (int i = roundUp(total * (ownArea / area + ratio(1, count(faces))) / 2); i > 0; --i) {
            const Vec2 scatter(std::fmod(i * 0.7548776662466927, 1),
                               std::fmod(i * 0.5698402909980532, 1));
            const Vec2 uv = box.min() + scatter.cwiseProduct(box.sizes());
            if (region.Perform({uv.x(), uv.y()}, false) == TopAbs_IN) {
                samples.push_back({fromPeer(surface.Value(uv.x(), uv.y()).XYZ()), outline.gap,
                                   shapeOn(surface, {uv.x(), uv.y()})});
            }
        }
    }
    return samples;
}

} // namespace selvage::test
