#include "core/io/cad/occ_splines.h"

#include <Standard_Real.hxx>
#include <set>

namespace selvage {
namespace {

/// A basis as Open CASCADE takes it: no two knots within round-off, and no inner knot more often
/// than the degree. A control point goes with each knot that is dropped.
struct OccKnots {
    explicit OccKnots(const Basis& basis) {
        const std::vector<double>& all = basis.knots();
        std::vector<double> distinct;
        std::vector<int> repeats;
        std::set<int> dropped;
        for (int i = 0; i < count(all); ++i) {
            if (i == 0 || all[i] - distinct.back() > 16 * Epsilon(std::abs(all[i]))) {
                distinct.push_back(all[i]);
                repeats.push_back(0);
            }
            if (repeats.back() < basis.degree()) {
                ++repeats.back();
            } else if (i == basis.degree() || i + 1 == count(all)) {
                repeats.back() = basis.degree() + 1;
            } else {
                dropped.insert(i - basis.degree());
            }
        }
        knots.Resize(1, count(distinct), false);
        counts.Resize(1, count(distinct), false);
        std::ranges::copy(distinct, &knots.ChangeFirst());
        std::ranges::copy(repeats, &counts.ChangeFirst());
        for (int i = 0; i < basis.size(); ++i) {
            if (!dropped.contains(i)) {
                kept.push_back(i);
            }
        }
    }

    TColStd_Array1OfReal knots;
    TColStd_Array1OfInteger counts;
    std::vector<int> kept; ///< Indices of control points.
};

template <class OccCurve, class Point, int Dim>
opencascade::handle<OccCurve> occCurve(const NurbsCurve<Dim>& given) {
    const NurbsCurve<Dim> curve = given.part(given.domain());
    const OccKnots basis(curve.basis());
    NCollection_Array1<Point> poles(1, count(basis.kept));
    TColStd_Array1OfReal weights(1, count(basis.kept));
    for (int i = 0; i < count(basis.kept); ++i) {
        poles(i + 1) = toPoint(curve.control().points[basis.kept[i]]);
        weights(i + 1) = curve.control().weight(basis.kept[i]);
    }
    return new OccCurve(poles, weights, basis.knots, basis.counts, curve.basis().degree());
}

} // namespace

Handle(Geom2d_BSplineCurve) toOcc(const NurbsCurve2& curve) {
    return occCurve<Geom2d_BSplineCurve, gp_Pnt2d>(curve);
}

Handle(Geom_BSplineCurve) toOcc(const NurbsCurve3& curve) {
    return occCurve<Geom_BSplineCurve, gp_Pnt>(curve);
}

Handle(Geom_BSplineSurface) toOcc(const NurbsSurface& surface) {
    const OccKnots u(surface.basis(U));
    const OccKnots v(surface.basis(V));
    TColgp_Array2OfPnt poles(1, count(u.kept), 1, count(v.kept));
    TColStd_Array2OfReal weights(1, count(u.kept), 1, count(v.kept));
    for (int i = 0; i < count(u.kept); ++i) {
        for (int j = 0; j < count(v.kept); ++j) {
            const int index = surface.index(u.kept[i], v.kept[j]);
            poles(i + 1, j + 1) = toPoint(surface.control().points[index]);
            weights(i + 1, j + 1) = surface.control().weight(index);
        }
    }
    Handle(Geom_BSplineSurface) result = new Geom_BSplineSurface(
        poles, weights, u.knots, v.knots, u.counts, v.counts, surface.degree(U), surface.degree(V));
    if (std::min(u.counts.First(), u.counts.Last()) <= surface.degree(U) ||
        std::min(v.counts.First(), v.counts.Last()) <= surface.degree(V)) {
        result->Segment(surface.range(U).from, surface.range(U).to, surface.range(V).from,
                        surface.range(V).to);
    }
    return result;
}

} // namespace selvage
