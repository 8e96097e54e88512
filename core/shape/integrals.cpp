#include "core/shape/integrals.h"

#include "core/base/quadrature.h"
#include "core/shape/trim_path.h"

namespace selvage {
namespace {

/// Cuts spans further where there are few of them or their degree is high.
std::vector<double> panels(const std::vector<double>& breaks, int degree) {
    const int spans = count(breaks) - 1;
    return subdivided(breaks, std::max((degree + 2) / 3, spans < 4 ? 2 : 1));
}

/// Area and volume densities, integrated along u at one v.
Vec2 integrateAlongU(const Surface& surface, const Vec3& apex, Interval range, double v) {
    Vec2 sum = Vec2::Zero();
    if (range.length() == 0) {
        return sum;
    }
    const std::vector<double> cuts =
        panels(breaksWithin(surface.breaks(U), range), surface.degree(U));
    for (int i = 0; i + 1 < count(cuts); ++i) {
        const Interval panel{cuts[i], cuts[i + 1]};
        for (const QuadratureNode& node : gaussRule) {
            const SurfaceJet jet = surface.evaluate({panel.at(node.at), v});
            const Vec3 area = jet.du.cross(jet.dv);
            sum += node.weight * panel.length() * Vec2(area.norm(), area.dot(jet.value - apex) / 3);
        }
    }
    return sum;
}

} // namespace

FaceIntegrals integrate(const Face& face, const Vec3& apex) {
    const Surface& surface = *face.surface;
    const double origin = trimBounds(face).center().x();
    Vec2 sum = Vec2::Zero();
    for (const Trim& trim : face.trims()) {
        const std::vector<double> cuts =
            panels(TrimPath(face, trim).breaks(), std::max(surface.degree(U), surface.degree(V)));
        for (int i = 0; i + 1 < count(cuts); ++i) {
            const Interval panel{cuts[i], cuts[i + 1]};
            for (const QuadratureNode& node : gaussRule) {
                const CurveJet<2> at = trim.curve->evaluate(panel.at(node.at));
                if (at.d1.y() == 0) {
                    continue;
                }
                sum += node.weight * panel.length() * at.d1.y() *
                       integrateAlongU(surface, apex, {origin, at.value.x()}, at.value.y());
            }
        }
    }
    return {sum[0], face.flipped ? -sum[1] : sum[1]};
}

} // namespace selvage
