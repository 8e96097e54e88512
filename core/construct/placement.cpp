#include "core/construct/placement.h"

#include "core/abc/abc_surface.h"

namespace selvage {
namespace {

std::vector<Vec3> placedPoints(std::vector<Vec3> points, const Motion& motion) {
    for (Vec3& point : points) {
        point = motion * point;
    }
    return points;
}

NurbsSurface placedNurbs(const NurbsSurface& surface, const Motion& motion) {
    return surface.withPoints(placedPoints(surface.control().points, motion));
}

PolynomialSurface placedRibbon(const PolynomialSurface& ribbon, const Motion& motion) {
    std::vector<Vec4> coefficients = ribbon.coefficients();
    const int cellSize = (ribbon.degree(U) + 1) * (ribbon.degree(V) + 1);
    for (int i = 0; i < count(coefficients); ++i) {
        const Vec3 term = coefficients[i].head<3>();
        coefficients[i].head<3>() =
            i % cellSize == 0 ? Vec3(motion * term) : Vec3(motion.linear() * term);
    }
    return {ribbon.axis(U), ribbon.axis(V), std::move(coefficients), false};
}

} // namespace

NurbsCurve3 placed(const NurbsCurve3& curve, const Motion& motion) {
    return {curve.basis(), {placedPoints(curve.control().points, motion), curve.control().weights}};
}

Face placed(Face face, const Motion& motion) {
    if (const auto* abc = dynamic_cast<const AbcSurface*>(face.surface.get())) {
        std::vector<AbcSide> sides = abc->sides();
        for (AbcSide& side : sides) {
            side.ribbon = placedRibbon(side.ribbon, motion);
        }
        face.surface =
            std::make_shared<AbcSurface>(placedNurbs(abc->base(), motion), std::move(sides));
    } else {
        face.surface = std::make_shared<NurbsSurface>(
            placedNurbs(dynamic_cast<const NurbsSurface&>(*face.surface), motion));
    }
    face.flipped = face.flipped != (motion.linear().determinant() < 0);
    return face;
}

} // namespace selvage
