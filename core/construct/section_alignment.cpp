#include "core/construct/section_alignment.h"

#include "core/construct/curves.h"
#include "core/spline/arc_length.h"

namespace selvage {
namespace {

/// Points evenly spaced along a curve, about their mean and at unit size.
Eigen::Matrix3Xd normalisedSamples(const NurbsCurve3& curve, int steps) {
    const ArcLength length(curve);
    Eigen::Matrix3Xd points(3, steps + 1);
    for (int i = 0; i <= steps; ++i) {
        points.col(i) = curve.evaluate(length.parameterAt(ratio(i, steps))).value;
    }
    points.colwise() -=
        Vec3(points.rightCols(isClosed(curve) ? steps : steps + 1).rowwise().mean());
    return points.normalized();
}

} // namespace

NurbsCurve3 alignedWith(const NurbsCurve3& previous, const NurbsCurve3& curve) {
    constexpr int steps = 96;
    Eigen::Matrix3Xd theirs = normalisedSamples(previous, steps);
    const Eigen::Matrix3Xd ours = normalisedSamples(curve, steps);
    const bool closed = isClosed(previous) && isClosed(curve);
    if (closed) {
        const Vec3 from = areaVector(previous);
        const Vec3 to = areaVector(curve);
        const Vec3 step = boundsOf(curve.control().points).center() -
                          boundsOf(previous.control().points).center();
        const double passing = from.normalized().dot(step) * to.normalized().dot(step);
        const bool alike =
            std::abs(passing) > 0.05 * step.squaredNorm() ? passing > 0 : from.dot(to) > 0;
        if (const Vec3 axis = from.cross(alike ? to : -to);
            axis.norm() > 1e-9 * from.norm() * to.norm()) {
            theirs = Eigen::AngleAxisd(angleBetween(from, alike ? to : -to), axis.normalized())
                         .toRotationMatrix() *
                     theirs;
        }
    }
    std::tuple<double, int, bool> best{infinity, 0, false};
    for (int shift = 0; shift < (closed ? steps : 1); ++shift) {
        for (const bool backwards : {false, true}) {
            double misfit =
                shift == 0 ? -2e-3 : 0; // A seam that fits nearly as well is left alone.
            for (int i = 0; i <= steps; ++i) {
                const int k = shift + (backwards ? steps - i : i);
                misfit += (ours.col(k > steps ? k - steps : k) - theirs.col(i)).squaredNorm();
            }
            best = std::min(best, {misfit, shift, backwards});
        }
    }
    const auto [misfit, shift, backwards] = best;
    RowSpline rows = rowsOf(curve);
    if (shift > 0) {
        double seam = ArcLength(curve).parameterAt(ratio(shift, steps));
        const double knot = nearestBreak(curve, seam);
        seam = std::abs(knot - seam) < 0.01 * curve.domain().length() &&
                       knot > curve.domain().from && knot < curve.domain().to
                   ? knot
                   : seam;
        rows = rows.startingAt(seam);
    }
    return asCurve(backwards ? rows.reversed() : rows);
}

} // namespace selvage
