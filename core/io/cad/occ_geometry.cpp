#include "core/io/cad/occ_geometry.h"

#include "core/spline/crossings.h"
#include "core/spline/hermite.h"
#include "core/spline/sweeps.h"

#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <GeomLib.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <gp.hxx>

namespace selvage {
namespace {

constexpr double approximationError = 1e-8;

/// Cutting a periodic spline can move its parameters by whole periods; `start` puts them back.
Basis basisOf(int degree, const TColStd_Array1OfReal& given, double start) {
    std::vector<double> knots(given.begin(), given.end());
    const double shift = start - knots[degree];
    if (std::abs(shift) > 1e-3 * (knots.back() - knots.front())) {
        for (double& knot : knots) {
            knot += shift;
        }
    }
    return {degree, std::move(knots)};
}

NurbsCurve3 splineCurve(const Handle(Geom_BSplineCurve) & given, Interval range) {
    Handle(Geom_BSplineCurve) curve = given;
    if (curve->IsPeriodic()) {
        curve = Handle(Geom_BSplineCurve)::DownCast(given->Copy());
        curve->Segment(range.from, std::min(range.to, range.from + curve->Period()));
        curve->SetNotPeriodic();
    }
    ControlPoints<3> control;
    for (int i = 1; i <= curve->NbPoles(); ++i) {
        control.points.push_back(toVec(curve->Pole(i).XYZ()));
        if (curve->IsRational()) {
            control.weights.push_back(curve->Weight(i));
        }
    }
    return NurbsCurve3(basisOf(curve->Degree(), curve->KnotSequence(),
                               given->IsPeriodic() ? range.from : curve->FirstParameter()),
                       std::move(control))
        .part(range);
}

NurbsCurve3 approximatedCurve(const GeomAdaptor_Curve& curve, Interval range) {
    const auto jetAt = [&](double t, Interval piece) {
        gp_Pnt point;
        gp_Vec d1;
        gp_Vec d2;
        curve.D2(Interval{piece.at(1e-12), piece.at(1 - 1e-12)}.clamp(t), point, d1, d2);
        return CurveJet<3>{toVec(point.XYZ()), toVec(d1.XYZ()), toVec(d2.XYZ())};
    };
    TColStd_Array1OfReal breaks(1, curve.NbIntervals(GeomAbs_CN) + 1);
    curve.Intervals(breaks, GeomAbs_CN);
    const double size = jetAt(range.at(0.5), range).d1.norm() * range.length();
    return approximateByHermite<3>(jetAt, breaksWithin({breaks.begin(), breaks.end()}, range),
                                   Vec3::Constant(approximationError * size));
}

ParameterMap mapOf(const Handle(Geom_Curve) & curve, Interval range) {
    const GeomAbs_CurveType type = GeomAdaptor_Curve(curve).GetType();
    return type == GeomAbs_Circle || type == GeomAbs_Ellipse ? ParameterMap(range) : std::nullopt;
}

NurbsSurface splineSurface(const Handle(Geom_BSplineSurface) & given, const Box2& used) {
    Handle(Geom_BSplineSurface) surface = Handle(Geom_BSplineSurface)::DownCast(given->Copy());
    Box2 kept;
    surface->Bounds(kept.min().x(), kept.max().x(), kept.min().y(), kept.max().y());
    // A periodic surface is cut open where the face has its seam.
    for (const Direction d : {U, V}) {
        if (d == U ? surface->IsUPeriodic() : surface->IsVPeriodic()) {
            kept.max()[d] = std::min(used.max()[d], used.min()[d] + kept.sizes()[d]);
            kept.min()[d] = used.min()[d];
        }
    }
    const bool clamped = surface->UMultiplicity(1) > surface->UDegree() &&
                         surface->VMultiplicity(1) > surface->VDegree() &&
                         surface->UMultiplicity(surface->NbUKnots()) > surface->UDegree() &&
                         surface->VMultiplicity(surface->NbVKnots()) > surface->VDegree();
    if (!clamped) {
        surface->Segment(kept.min().x(), kept.max().x(), kept.min().y(), kept.max().y());
    }
    surface->SetUNotPeriodic();
    surface->SetVNotPeriodic();
    ControlPoints<3> control;
    for (int i = 1; i <= surface->NbUPoles(); ++i) {
        for (int j = 1; j <= surface->NbVPoles(); ++j) {
            control.points.push_back(toVec(surface->Pole(i, j).XYZ()));
            if (surface->IsURational() || surface->IsVRational()) {
                control.weights.push_back(surface->Weight(i, j));
            }
        }
    }
    return {basisOf(surface->UDegree(), surface->UKnotSequence(), kept.min().x()),
            basisOf(surface->VDegree(), surface->VKnotSequence(), kept.min().y()),
            std::move(control)};
}

NurbsSurface approximatedSurface(const Handle(Geom_Surface) & surface, const Box2& used) {
    Box2 kept;
    surface->Bounds(kept.min().x(), kept.max().x(), kept.min().y(), kept.max().y());
    for (const Direction d : {U, V}) {
        const bool periodic = d == U ? surface->IsUPeriodic() : surface->IsVPeriodic();
        kept.min()[d] = periodic ? used.min()[d] : std::max(kept.min()[d], used.min()[d]);
        kept.max()[d] = periodic ? used.max()[d] : std::min(kept.max()[d], used.max()[d]);
    }
    const Handle(Geom_Surface) part = new Geom_RectangularTrimmedSurface(
        surface, kept.min().x(), kept.max().x(), kept.min().y(), kept.max().y());
    const gp_Pnt middle = part->Value(kept.center().x(), kept.center().y());
    const double size = 2 * middle.Distance(part->Value(kept.min().x(), kept.min().y()));
    const GeomConvert_ApproxSurface approximation(part, 1e-6 * size, GeomAbs_C1, GeomAbs_C1, 7, 7,
                                                  400, 1);
    if (!approximation.HasResult() || approximation.MaxError() > 1e-3 * size) {
        fail("its surface has no close NURBS form");
    }
    return splineSurface(approximation.Surface(), kept);
}

ConvertedSurface revolved(const Handle(Geom_Curve) & profile, const gp_Ax3& frame,
                          const Box2& used) {
    const Interval along{used.min().y(), used.max().y()};
    const ArcParameter turn({used.min().x(), used.max().x()});
    // In a left-handed frame the angle runs the other way round the axis.
    const Vec3 axis = toVec(frame.XDirection().Crossed(frame.YDirection()).XYZ());
    return {revolve(convertCurve(profile, along), toVec(frame.Location().XYZ()), axis, turn),
            {turn, mapOf(profile, along)}};
}

/// One coordinate of a trim under a parameter map, by the formula for the arc that holds `middle`.
void applyMap(const ArcParameter& map, double middle, Direction d, CurveJet<2>& jet) {
    const CurveJet<1> mapped = map.at(jet.value[d], spanAt(map.breaks(), middle));
    jet.d2[d] = mapped.d2[0] * square(jet.d1[d]) + mapped.d1[0] * jet.d2[d];
    jet.d1[d] *= mapped.d1[0];
    jet.value[d] = mapped.value[0];
}

} // namespace

NurbsCurve3 convertCurve(const Handle(Geom_Curve) & curve, Interval range) {
    const GeomAdaptor_Curve adaptor(curve, range.from, range.to);
    const auto point = [&](double t) { return toVec(adaptor.Value(t).XYZ()); };
    const auto conic = [&](const gp_Ax2& frame, double x, double y) {
        return ArcParameter(range).curve(toVec(frame.Location().XYZ()),
                                         x * toVec(frame.XDirection().XYZ()),
                                         y * toVec(frame.YDirection().XYZ()));
    };
    switch (adaptor.GetType()) {
    case GeomAbs_Line:
        return {Basis::clamped(1, {range.from, range.to}),
                {{point(range.from), point(range.to)}, {}}};
    case GeomAbs_Circle:
        return conic(adaptor.Circle().Position(), adaptor.Circle().Radius(),
                     adaptor.Circle().Radius());
    case GeomAbs_Ellipse:
        return conic(adaptor.Ellipse().Position(), adaptor.Ellipse().MajorRadius(),
                     adaptor.Ellipse().MinorRadius());
    case GeomAbs_BezierCurve:
        return splineCurve(GeomConvert::CurveToBSplineCurve(adaptor.Bezier()), range);
    case GeomAbs_BSplineCurve:
        return splineCurve(adaptor.BSpline(), range);
    default:
        return approximatedCurve(adaptor, range);
    }
}

ConvertedSurface convertSurface(const Handle(Geom_Surface) & surface, const Box2& used) {
    if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) {
        return convertSurface(trimmed->BasisSurface(), used);
    }
    if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface);
        offset && offset->Surface()) {
        return convertSurface(offset->Surface(), used);
    }
    const GeomAdaptor_Surface adaptor(surface);
    const Interval across{used.min().x(), used.max().x()};
    const auto extruded = [&](const Handle(Geom_Curve) & profile, const gp_Dir& direction) {
        return ConvertedSurface{extrude(convertCurve(profile, across), toVec(direction.XYZ()),
                                        {used.min().y(), used.max().y()}),
                                {mapOf(profile, across), {}}};
    };
    const auto swept = Handle(Geom_SweptSurface)::DownCast(surface);
    switch (adaptor.GetType()) {
    case GeomAbs_Plane:
        return extruded(surface->VIso(0), adaptor.Plane().Position().YDirection());
    case GeomAbs_SurfaceOfExtrusion:
        return extruded(swept->BasisCurve(), swept->Direction());
    case GeomAbs_Cylinder:
        return revolved(surface->UIso(0), adaptor.Cylinder().Position(), used);
    case GeomAbs_Cone:
        return revolved(surface->UIso(0), adaptor.Cone().Position(), used);
    case GeomAbs_Sphere:
        return revolved(Handle(Geom_TrimmedCurve)::DownCast(surface->UIso(0))->BasisCurve(),
                        adaptor.Sphere().Position(), used);
    case GeomAbs_Torus:
        return revolved(surface->UIso(0), adaptor.Torus().Position(), used);
    case GeomAbs_SurfaceOfRevolution:
        return revolved(
            swept->BasisCurve(),
            gp_Ax3(adaptor.AxeOfRevolution().Location(), adaptor.AxeOfRevolution().Direction()),
            used);
    case GeomAbs_BezierSurface:
        return {splineSurface(GeomConvert::SurfaceToBSplineSurface(adaptor.Bezier()), used), {}};
    case GeomAbs_BSplineSurface:
        return {splineSurface(adaptor.BSpline(), used), {}};
    default:
        return {approximatedSurface(surface, used), {}};
    }
}

NurbsCurve2 convertTrim(const Handle(Geom2d_Curve) & curve, Interval range,
                        const ConvertedSurface& on) {
    const NurbsCurve3 lifted = convertCurve(GeomLib::To3d(gp::XOY(), curve), range);
    ControlPoints<2> control{{}, lifted.control().weights};
    Box2 box;
    for (const Vec3& point : lifted.control().points) {
        box.extend(control.points.emplace_back(point.head<2>()));
    }
    NurbsCurve2 given(lifted.basis(), std::move(control));
    if (!on.maps[U] && !on.maps[V]) {
        return given;
    }

    const auto mapped = [&](double t, Interval piece) {
        CurveJet<2> jet = given.evaluate(withinPiece(t, piece));
        const Vec2 middle = given.evaluate(piece.at(0.5)).value;
        for (const Direction d : {U, V}) {
            if (const ParameterMap& map = on.maps[d]) {
                applyMap(*map, middle[d], d, jet);
            }
        }
        return jet;
    };
    const Vec2 tolerance = approximationError * on.surface.domain().sizes();
    if ((box.sizes().array() <= tolerance.array()).any()) { // A parameter line stays one.
        const auto end = [&](double t) { return mapped(t, {t, t}).value; };
        return NurbsCurve2::line(end(given.domain().from), end(given.domain().to));
    }
    const auto lines = [&](Direction d) {
        const ParameterMap& map = on.maps[d];
        return map ? map->breaks() : std::vector<double>{0, 1};
    };
    return approximateByHermite<2>(
        mapped, breaksAcrossGrid(given, given.domain(), lines(U), lines(V)), tolerance);
}

} // namespace selvage
