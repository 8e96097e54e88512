#include "core/deform/shape_locks.h"

#include "core/base/parallel.h"
#include "core/base/search.h"
#include "core/construct/curves.h"
#include "core/deform/net.h"

namespace selvage {
namespace {

std::vector<int> pointsOfStretch(const NurbsCurve3& curve, Interval shares) {
    const Net net(std::make_shared<const NurbsCurve3>(curve));
    return net.pointsActingOn(net.placesWithin({Vec2(shares.low(), 0), Vec2(shares.high(), 0)}, 2),
                              0);
}

/// In close pairs at each knot, so that the slope there shows.
std::vector<double> signedCurvatures(const NurbsCurve3& curve, Interval shares,
                                     const Vec3& normal) {
    const std::vector<double> breaks = breaksWithin(
        curve.breaks(), {curve.domain().at(shares.low()), curve.domain().at(shares.high())});
    std::vector<double> curvatures;
    constexpr int steps = 128;
    for (int span = 0; span + 1 < count(breaks); ++span) {
        for (int i = -1; i <= steps + 1; ++i) {
            const double share = i < 0       ? 1e-12
                                 : i > steps ? 1 - 1e-12
                                             : std::clamp(ratio(i, steps), 1e-5, 1 - 1e-5);
            const CurveJet<3> jet =
                curve.evaluate(std::lerp(breaks[span], breaks[span + 1], share));
            curvatures.push_back(normal.dot(jet.d1.cross(jet.d2)) / std::pow(jet.d1.norm(), 3));
        }
    }
    return curvatures;
}

int signChanges(std::span<const double> values, double noise) {
    int changes = 0;
    double last = 0;
    for (const double value : values) {
        if (!(std::abs(value) <= noise)) {
            changes += value * last >= 0 ? 0 : 1;
            last = value;
        }
    }
    return changes;
}

NurbsCurve3 partWayTo(const NurbsCurve3& curve, std::span<const Vec3> moved, double share) {
    ControlPoints<3> control = curve.control();
    for (int i = 0; i < count(moved); ++i) {
        control.points[i] += share * (moved[i] - control.points[i]);
    }
    return {curve.basis(), std::move(control)};
}

} // namespace

bool ShapeLock::holdsOn(const NurbsCurve3& curve) const {
    const std::optional<Vec3> normal = planeNormalOf(curve.control().points);
    if (!normal) {
        return false;
    }
    std::vector<double> values = signedCurvatures(curve, shares, *normal);
    const double flat = 1 / sizeOf(curve);
    const double largest =
        std::abs(std::ranges::max(values, {}, [](double k) { return std::abs(k); }));
    if (kind == Kind::Straight) {
        // A span that runs back over itself is no straight span.
        const Vec3 way = curve.evaluate(curve.domain().at(shares.at(0.5))).d1;
        return largest <= 1e-7 * flat &&
               std::ranges::all_of(subdivided({shares.from, shares.to}, 32), [&](double share) {
                   return curve.evaluate(curve.domain().at(share)).d1.dot(way) > 0;
               });
    }
    if (kind == Kind::Monotone) {
        std::adjacent_difference(values.begin(), values.end(), values.begin());
        return signChanges(std::span(values).subspan(1), 1e-11 * (largest + flat)) == 0;
    }
    return signChanges(values, 1e-7 * flat) == (kind == Kind::Convex ? 0 : 1);
}

double allowedShare(const NurbsCurve3& curve, std::span<const ShapeLock> locks,
                    std::span<const Vec3> moved) {
    const auto holds = [&](double share) {
        const NurbsCurve3 trial = partWayTo(curve, moved, share);
        return std::ranges::all_of(locks,
                                   [&](const ShapeLock& lock) { return lock.holdsOn(trial); });
    };
    constexpr int steps = 24;
    for (int step = 1; step <= steps && !locks.empty(); ++step) {
        if (!holds(ratio(step, steps))) {
            return lastThatHolds(holds, {ratio(step - 1, steps), ratio(step, steps)}, 20);
        }
    }
    return 1;
}

Vec3 allowedOffset(const NurbsCurve3& curve, std::span<const ShapeLock> locks,
                   std::span<const int> points, Vec3 offset) {
    std::vector<Vec3> moved = curve.control().points;
    const std::optional<Vec3> normal = planeNormalOf(moved);
    if (locks.empty() || !normal || points.size() == moved.size()) {
        return offset;
    }
    offset -= offset.dot(*normal) * *normal;
    for (const ShapeLock& lock : locks) {
        const std::vector<int> acting = pointsOfStretch(curve, lock.shares);
        const auto among =
            std::ranges::count_if(acting, [&](int i) { return std::ranges::count(points, i) > 0; });
        if (lock.kind == ShapeLock::Kind::Straight && among > 0 && among < count(acting)) {
            const Vec3 line = (moved[acting.back()] - moved[acting.front()]).normalized();
            offset = offset.dot(line) * line;
        }
    }
    for (const int point : points) {
        moved[point] += offset;
    }
    return allowedShare(curve, locks, moved) * offset;
}

std::vector<Vec3> allowedRegion(const NurbsCurve3& curve, std::span<const ShapeLock> locks,
                                int point) {
    const Vec3 normal = planeNormalOf(curve.control().points).value_or(Vec3::UnitZ());
    const Vec3 first = sizeOf(curve) * normal.unitOrthogonal();
    constexpr int rays = 120;
    std::vector<Vec3> border(rays + 1);
    parallelFor(count(border), [&](int ray) {
        border[ray] = curve.control().points[point] +
                      allowedOffset(curve, locks, {&point, 1},
                                    Eigen::AngleAxisd(2 * pi * ray / rays, normal) * first);
    });
    return border;
}

} // namespace selvage
