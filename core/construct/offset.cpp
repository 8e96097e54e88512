#include "core/construct/offset.h"

#include "core/abc/abc_surface.h"
#include "core/base/placed_error.h"
#include "core/shape/trim_region.h"
#include "core/spline/arc_length.h"
#include "core/spline/row_fit.h"

namespace selvage {
namespace {

void requireWithinRadius(const Face& face, const TrimRegion& region, double distance) {
    std::pair<double, Vec2> worst{0, Vec2::Zero()};
    const auto linesAlong = [&](Direction d) {
        const std::vector<double>& breaks = face.surface->breaks(d);
        return subdivided(breaks, std::max(3, 64 / count(breaks)));
    };
    const std::vector<double> vs = linesAlong(V);
    for (const double u : linesAlong(U)) {
        for (const double v : vs) {
            const double reach = region.contains({u, v})
                                     ? (distance * face.shapeAt({u, v}).principal()).maxCoeff()
                                     : 0;
            worst = reach > worst.first ? std::pair(reach, Vec2(u, v)) : worst;
        }
    }
    if (worst.first > 0.999) {
        failAt(face.shapeAt(worst.second).point,
               "an offset of {:g} mm passes the radius of curvature, {:.3g} mm,", distance,
               std::abs(distance) / worst.first);
    }
}

} // namespace

NurbsSurface offsetSurface(const Face& face, double distance, double tolerance) {
    const TrimRegion region(face);
    requireWithinRadius(face, region, distance);
    const auto* abc = dynamic_cast<const AbcSurface*>(face.surface.get());
    const NurbsSurface& nurbs =
        abc != nullptr ? abc->base() : dynamic_cast<const NurbsSurface&>(*face.surface);
    // A multiple of the source's weights is what keeps circles exact.
    const auto exact = [&](const Vec2& uv) -> Vec4 {
        const SurfaceJet jet = face.surface->evaluate(uv);
        const Vec3 normal = (face.flipped ? -1 : 1) * normalAt(*face.surface, uv, jet);
        return nurbs.weightAt(uv) * (jet.value + distance * normal).homogeneous();
    };
    return fitSurface(exact, {roomyBasis(nurbs.basis(U), 1), roomyBasis(nurbs.basis(V), 1)},
                      tolerance, [&](const Vec2& uv) { return region.contains(uv); });
}

NurbsSurface offsetWall(const EdgeCurve& edge, double distance, double tolerance) {
    const ArcLength length(edge);
    const auto rowAt = [&](double share) {
        const double t = length.parameterAt(share);
        const Vec3 point = edge.evaluate(t).value;
        Row row(8);
        setPoint(row, 0, point, 1);
        setPoint(row, 1,
                 point + (edge.face().flipped ? -distance : distance) * edge.path().shape(t).normal,
                 1);
        return row;
    };
    return asSurface(fitRows(rowAt, Basis::bezier(5), tolerance), U, Basis::bezier(1));
}

} // namespace selvage
