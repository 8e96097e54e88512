#include "core/approximate/face_trims.h"

#include "core/spline/crossings.h"
#include "core/spline/light_curve.h"

namespace selvage {
namespace {

/// The part of the tolerance along an edge by which its trim may stray on the surface.
constexpr double strayShare = 0.08;

/// Straying moves a point, and also turns its normal.
Mat2 strayGauge(const FaceTarget& target, const SurfaceJet& jet, const SurfaceError& tolerance) {
    const Mat32 jacobian = jacobianOf(jet);
    const Mat32 move = jacobian / (strayShare * tolerance.distance);
    Mat2 gauge = move.transpose() * move;
    if (target.hasShape(jet)) {
        const Mat32 turn =
            shapeOf(jet).curvature * jacobian / radians(strayShare * tolerance.angle);
        gauge += turn.transpose() * turn;
    }
    return gauge;
}

/// `ends` are where the trim is to be at its lower parameter and at its higher.
NurbsCurve2 curveOn(const FaceTarget& target, const NurbsSurface& spline, const Trim& trim,
                    const std::array<Vec2, 2>& ends, double& farthest) {
    const Interval range{trim.range.low(), trim.range.high()};
    if (trim.collapsed() || target.endsOn(trim)) {
        return {Basis::uniform(1, 1, range), {{ends[0], ends[1]}}};
    }
    const auto exactAt = [&](double t) {
        return target.jetAt(trim.curve->evaluate(t).value).value;
    };
    const auto footAt = [&](double t) {
        return footOn(spline, exactAt(t), trim.curve->evaluate(t).value, target.domain);
    };
    // The loop must close, whatever gap it had.
    const std::array<Vec2, 2> offsets{ends[0] - footAt(range.from).uv,
                                      ends[1] - footAt(range.to).uv};
    const auto pointAt = [&](double t) {
        const double share = range.fraction(t);
        const Foot foot = footAt(t);
        return GaugedPoint<2>{foot.uv + (1 - share) * offsets[0] + share * offsets[1],
                              strayGauge(target, foot.jet, target.tolerance.along(&trim))};
    };
    const auto velocityAt = [&](double t) {
        const CurveJet<2> jet = trim.curve->evaluate(t);
        return spline.evaluate(jet.value).first(jet.d1);
    };
    const std::vector<double> breaks =
        breaksAcrossGrid(*trim.curve, range, spline.breaks(U), spline.breaks(V));
    const std::vector<double> probes =
        subdivided(breaks, std::max(4, roundUp(ratio(48, count(breaks) - 1))));
    NurbsCurve2 curve = fitLightly<2>(pointAt, probes, kinksAmong(breaks, velocityAt));
    for (const double t : probes) {
        farthest = std::max(farthest,
                            (spline.evaluate(curve.evaluate(t).value).value - exactAt(t)).norm());
    }
    return curve;
}

} // namespace

Face laidOn(const FaceTarget& target, std::shared_ptr<const NurbsSurface> spline,
            SurfaceError& error) {
    Face face = target.face;
    for (Loop& loop : face.loops) {
        std::vector<Vec2> corners;
        for (const Trim& trim : loop) {
            const Vec2 uv = trim.curve->evaluate(trim.range.from).value;
            corners.push_back(footOn(*spline, target.jetAt(uv).value, uv, target.domain).uv);
        }
        for (int i = 0; i < count(loop); ++i) {
            std::array ends{corners[i], corners[(i + 1) % count(loop)]};
            if (loop[i].range.length() < 0) {
                std::swap(ends[0], ends[1]);
            }
            loop[i].curve = std::make_shared<const NurbsCurve2>(
                curveOn(target, *spline, loop[i], ends, error.distance));
        }
    }
    face.surface = std::move(spline);
    return face;
}

} // namespace selvage
