#include "core/fit/tube.h"

#include "core/base/placed_error.h"
#include "core/base/search.h"
#include "core/construct/curves.h"
#include "core/spline/arcs.h"
#include "core/spline/row_fit.h"

namespace selvage {
namespace {

class Spheres {
public:
    Spheres(const NurbsCurve3& spine, const NurbsCurve3& radius)
        : spine_(&spine), radius_(&radius) {}

    CurveJet<3> centre(double t) const { return spine_->evaluate(t); }
    /// With its derivative by length.
    Vec2 radius(double t) const {
        const CurveJet<3> jet =
            radius_->evaluate(radius_->domain().at(spine_->domain().fraction(t)));
        return {jet.value.x(), jet.d1.x() * radius_->domain().length() / spine_->domain().length() /
                                   centre(t).d1.norm()};
    }
    /// Short of the very end, where the circle shrinks to a point with infinite speed.
    bool haveEnvelope(double t) const { return std::abs(radius(t)[1]) < 0.99; }

    /// The point of the characteristic circle toward a unit vector square to the spine.
    Vec3 touch(double t, const Vec3& outward) const {
        const Vec2 r = radius(t);
        return centre(t).value +
               r[0] * (std::sqrt(1 - square(r[1])) * outward - r[1] * centre(t).d1.normalized());
    }

    Vec3 carried(const Vec3& across, double from, double to) const {

        const Vec3 chord = (centre(to).value - centre(from).value).normalized();
        const Vec3 tangent = centre(to).d1.normalized();
        if (std::abs(to - from) < 1e-7 * spine_->domain().length()) {
            return tangent.cross(across).cross(tangent).normalized();
        }
        return carriedAlong(across, chord, centre(from).d1.normalized(), tangent);
    }

private:
    const NurbsCurve3* spine_;
    const NurbsCurve3* radius_;
};

Interval longestWithEnvelope(const Spheres& spheres, const std::vector<double>& ts,
                             std::optional<Vec3>& swallowed) {
    const auto exists = [&](double t) { return spheres.haveEnvelope(t); };
    if (const auto first = std::ranges::find_if_not(ts, exists); first != ts.end() && !swallowed) {
        swallowed = spheres.centre(*first).value;
    }
    Interval best{0, 0};
    for (const Interval stretch : stretchesWhere(exists, ts)) {
        best = stretch.length() > best.length() ? stretch : best;
    }
    if (!(best.length() > 0)) {
        failAt(spheres.centre(ts[0]).value,
               "each sphere lies inside the next, so they have no envelope");
    }
    return best;
}

/// A point of a circle that lies within another sphere.
std::optional<Vec3> selfCrossing(const Spheres& spheres, const std::vector<double>& ts,
                                 std::span<const Vec3> across) {
    std::vector<Vec4> all;
    all.reserve(ts.size());
    for (const double t : ts) {
        all.push_back((Vec4() << spheres.centre(t).value, spheres.radius(t)[0]).finished());
    }
    for (int i = 0; i < count(ts); i += 1 + count(ts) / 200) {
        for (int k = 0; k < 24; ++k) {
            Vec3 point = spheres.touch(
                ts[i],
                Eigen::AngleAxisd(pi * k / 12, spheres.centre(ts[i]).d1.normalized()) * across[i]);
            if (std::ranges::any_of(all, [&](const Vec4& sphere) {
                    return (point - sphere.head<3>()).norm() < (1 - 1e-6) * sphere.w();
                })) {
                return point;
            }
        }
    }
    return std::nullopt;
}

} // namespace

Tube tubeAlong(const NurbsCurve3& spine, const NurbsCurve3& radius, double tolerance) {
    requireLength(spine);
    if (const std::vector<double> corners = cornersOf(spine); corners.size() > 2) {
        failAt(spine.evaluate(corners[1]).value, "the spine has a corner");
    }
    const Spheres spheres(spine, radius);
    std::vector<double> breaks = spine.breaks();
    for (const double t : radius.breaks()) {
        breaks.push_back(spine.domain().at(radius.domain().fraction(t)));
    }
    std::ranges::sort(breaks);
    const auto finely = [&](Interval range) {
        const std::vector<double> within = breaksWithin(breaks, range);
        return subdivided(within, std::max(16, 256 / count(within)));
    };
    std::optional<Vec3> swallowed;
    const Interval range = longestWithEnvelope(spheres, finely(spine.domain()), swallowed);
    const std::vector<double> ts = finely(range);
    std::vector<Vec3> across{axisAcross(spheres.centre(ts[0]).d1)};
    for (int i = 1; i < count(ts); ++i) {
        across.push_back(spheres.carried(across.back(), ts[i - 1], ts[i]));
    }
    // Round a closed spine the frame must meet itself.
    const double twist =
        isClosed(spine) && !swallowed
            ? std::atan2(spheres.centre(ts[0]).d1.normalized().dot(across.back().cross(across[0])),
                         across.back().dot(across[0]))
            : 0;
    const ArcParameter round({0, 2 * pi});
    const auto circleAt = [&](double t) {
        const int i = spanAt(ts, t);
        const Vec3 tangent = spheres.centre(t).d1.normalized();
        const Vec3 x = Eigen::AngleAxisd(twist * range.fraction(t), tangent) *
                       spheres.carried(across[i], ts[i], t);
        const Vec3 middle = spheres.touch(t, Vec3::Zero());
        return rowsOf(round.curve(middle, spheres.touch(t, x) - middle,
                                  spheres.touch(t, tangent.cross(x)) - middle));
    };
    // The radius's slope has a derivative less than the radius.
    std::array both{rowsOf(spine.part(range)), rowsOf(radius).mappedTo(spine.domain()).part(range)};
    const RowSpline rows = fitRows([&](double t) { return flattened(circleAt(t)); },
                                   roomyBasis(makeCompatible(both, range), 1), tolerance);
    return {asSurface(rows, V, circleAt(range.from).basis), swallowed,
            selfCrossing(spheres, ts, across)};
}

} // namespace selvage
