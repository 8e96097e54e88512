#include "core/construct/surface_curves.h"

#include "core/base/effort.h"
#include "core/construct/curves.h"
#include "core/construct/patch_border.h"
#include "core/shape/intersection.h"
#include "core/spline/composition.h"
#include "core/spline/sweeps.h"

namespace selvage {

NurbsCurve2 planarImage(const NurbsCurve3& curve, const Eigen::Matrix<double, 2, 3>& linear,
                        const Vec2& offset) {
    ControlPoints<2> control{{}, curve.control().weights};
    for (const Vec3& point : curve.control().points) {
        control.points.emplace_back(offset + linear * point);
    }
    return {curve.basis(), std::move(control)};
}

NurbsCurve3 curveInSpace(const FacePtr& face, const Cut& cut, double tolerance) {
    if (const auto* nurbs = dynamic_cast<const NurbsSurface*>(face->surface.get());
        nurbs != nullptr && !drafting()) {
        if (std::optional<NurbsCurve3> exact =
                compose(*nurbs, dynamic_cast<const NurbsCurve2&>(*cut.curve), cut.range)) {
            return std::move(*exact);
        }
    }
    return refittedByLength(EdgeCurve(face, {cut.curve, cut.range}), tolerance);
}

std::vector<Cut> projectOnto(const Face& face, const NurbsCurve3& curve, const Vec3& direction,
                             double tolerance) {
    const Vec3 along = direction.normalized();
    const Box3 box = roughBounds(face);
    const double middle = along.dot(box.center() - boundsOf(curve.control().points).center());
    const double reach = 0.7 * diagonalOf(box) + sizeOf(curve) / 2;
    const std::vector<double> corners = cornersOf(curve);
    std::vector<Cut> cuts;
    for (int i = 0; i + 1 < count(corners); ++i) {
        EdgeIds unused;
        const Face blade = untrimmedFace(
            std::make_shared<NurbsSurface>(extrude(curve.part({corners[i], corners[i + 1]}), along,
                                                   {middle - reach, middle + reach})),
            unused);
        for (const IntersectionArc& arc : intersect(face, blade, tolerance)) {
            cuts.push_back({arc.inDomain[0], arc.range});
        }
    }
    return cuts;
}

} // namespace selvage
