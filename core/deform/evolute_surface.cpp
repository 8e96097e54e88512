#include "core/deform/evolute_surface.h"

#include "core/base/placed_error.h"
#include "core/base/quadrature.h"
#include "core/base/roots.h"
#include "core/construct/curves.h"
#include "core/deform/fairing.h"
#include "core/spline/row_fit.h"

#include <complex>

namespace selvage {
namespace {

/// A convex planar curve, known by its radius of curvature at each share of its whole turn. That is
/// its evolute's intrinsic equation: the evolute's length is the radius, and its angle the turn.
class Profile {
public:
    explicit Profile(NurbsCurve3 curve)
        : curve_(std::move(curve)), cuts_(subdivided(curve_.breaks(), 4)) {
        const Vec3 middle = curve_.evaluate(curve_.domain().at(0.5)).value;
        if (!planeNormalOf(curve_.control().points)) {
            failAt(middle, "a profile is not planar, so its evolute is not determined");
        }
        normal_ = areaVector(curve_).normalized();
        start_ = curve_.evaluate(curve_.domain().from).d1;
        for (const double t : subdivided(cuts_, 8)) {
            const CurveJet<3> jet = curve_.evaluate(t);
            if (!(angleAt(t).slope * sizeOf(curve_) > 1e-4 * jet.d1.norm())) {
                failAt(jet.value, "a profile is straight or has an inflection, so its evolute runs "
                                  "off to infinity");
            }
            if (angleAt(t).value < turn_ - 1e-9) {
                failAt(jet.value, "a profile turns by half a circle or more");
            }
            turn_ = angleAt(t).value;
        }
        length_ = std::abs(unwound(1, 0));
    }

    double turn() const { return turn_; }
    /// From its chord toward its middle.
    Vec3 bulge() const { return (endOf(curve_) - startOf(curve_)).cross(normal_).normalized(); }

    /// Up to a share of its turn, the curve of length 1 with these radii that turns by `turn` in
    /// all.
    std::complex<double> involute(double share, double turn) const {
        return unwound(share, turn) / length_;
    }

private:
    ValueAndSlope angleAt(double t) const {
        const CurveJet<3> jet = curve_.evaluate(t);
        return {std::atan2(normal_.dot(start_.cross(jet.d1)), start_.dot(jet.d1)),
                normal_.dot(jet.d1.cross(jet.d2)) / jet.d1.squaredNorm()};
    }

    std::complex<double> unwound(double share, double turn) const {
        const double end = findRoot(
            [&](double t) {
                return ValueAndSlope{angleAt(t).value - share * turn_, angleAt(t).slope};
            },
            curve_.domain(), curve_.domain().at(share));
        std::complex<double> sum = 0;
        for (int i = 0; i + 1 < count(cuts_) && cuts_[i] < end; ++i) {
            const Interval panel{cuts_[i], std::min(cuts_[i + 1], end)};
            for (const QuadratureNode& node : gaussRule) {
                const double t = panel.at(node.at);
                sum += std::polar(node.weight * panel.length() * curve_.evaluate(t).d1.norm(),
                                  angleAt(t).value * turn / turn_);
            }
        }
        return sum;
    }

    NurbsCurve3 curve_;
    std::vector<double> cuts_;
    Vec3 normal_;
    Vec3 start_;
    double turn_ = 0;
    double length_ = 1;
};

/// What is added halfway between the profiles: to the logarithm of the turn, to the blend of the
/// two evolutes, to the radii at the start and at the end, and to the tilt of the plane.
using Tuning = Vec<5>;

struct EvoluteSweep {
    std::array<Profile, 2> profiles;
    std::array<NurbsCurve3, 2> rails;

    Vec4 at(const Vec2& uv, const Tuning& tuning) const {
        const double v = uv.y();
        const Tuning own = 4 * v * (1 - v) * tuning;
        const double turn = std::lerp(profiles[0].turn(), profiles[1].turn(), v) * std::exp(own[0]);
        const auto involute = [&](double share) {
            std::complex<double> sum = (1 - v - own[1]) * profiles[0].involute(share, turn) +
                                       (v + own[1]) * profiles[1].involute(share, turn);
            for (const QuadratureNode& node : gaussRule) {
                const double s = share * node.at;
                sum += share * node.weight * (own[2] * square(1 - s) + own[3] * square(s)) *
                       std::polar(1.0, s * turn);
            }
            return sum;
        };
        const std::complex<double> place = involute(uv.x()) / involute(1);
        const Vec3 start = rails[0].evaluate(rails[0].domain().at(v)).value;
        const Vec3 chord = rails[1].evaluate(rails[1].domain().at(v)).value - start;
        const Vec3 side =
            chord.cross((1 - v) * profiles[0].bulge() + v * profiles[1].bulge()).normalized();
        const Vec3 bulge = Eigen::AngleAxisd(own[4], chord.normalized()) * side.cross(chord);
        return (start + place.real() * chord - place.imag() * bulge).homogeneous();
    }

    NurbsSurface fitted(const Tuning& tuning, double tolerance) const {
        std::array<RowSpline, 2> both{rowsOf(rails[0]), rowsOf(rails[1])};
        return fitSurface([&](const Vec2& uv) { return at(uv, tuning); },
                          {Basis::uniform(5, 3), roomyBasis(makeCompatible(both), 0)}, tolerance,
                          [&](const Vec2&) { return std::isfinite(tolerance); });
    }
};

/// Makes the first rail run between the profiles' starts, and the second between their ends.
void orientFrame(std::array<NurbsCurve3, 2>& profiles, std::array<NurbsCurve3, 2>& rails,
                 double gap) {
    const auto distance = [](const Vec3& point, const NurbsCurve3& curve) {
        return std::min((point - startOf(curve)).norm(), (point - endOf(curve)).norm());
    };
    for (int i = 0; i < 2; ++i) {
        if (distance(endOf(profiles[i]), rails[0]) < distance(startOf(profiles[i]), rails[0])) {
            profiles[i] = reversed(profiles[i]);
        }
        if (distance(endOf(rails[i]), profiles[0]) < distance(startOf(rails[i]), profiles[0])) {
            rails[i] = reversed(rails[i]);
        }
    }
    for (const auto& [a, b] : {std::pair(startOf(profiles[0]), startOf(rails[0])),
                               {startOf(profiles[1]), endOf(rails[0])},
                               {endOf(profiles[0]), startOf(rails[1])},
                               {endOf(profiles[1]), endOf(rails[1])}}) {
        if ((a - b).norm() > gap) {
            failAt(a, "the four curves leave a gap of {:.3g} mm", (a - b).norm());
        }
    }
}

} // namespace

EvoluteSurface surfaceThroughEvolutes(std::array<NurbsCurve3, 2> profiles,
                                      std::array<NurbsCurve3, 2> rails, double tolerance) {
    orientFrame(profiles, rails, tolerance);
    const EvoluteSweep sweep{{Profile(profiles[0]), Profile(profiles[1])}, rails};
    if (sweep.profiles[0].bulge().dot(sweep.profiles[1].bulge()) < -0.5) {
        fail("the profiles bend opposite ways, so an evolute between them would pass through "
             "infinity");
    }
    const Vec3 axis =
        (endOf(rails[0]) + endOf(rails[1]) - startOf(rails[0]) - startOf(rails[1])).normalized();
    const auto scoreOf = [&](const Tuning& tuning) {
        return continuousScore(sweep.fitted(tuning, infinity), axis, 12);
    };
    // Within these limits the blend stays between the two evolutes.
    const Tuning limits(0.5, 0.25, 0.4, 0.4, 0.3);
    Tuning best = Tuning::Zero();
    const double untuned = scoreOf(best);
    double least = untuned;
    double step = 0.5;
    for (int round = 0; round < 30 && step > 0.01; ++round) {
        const double before = least;
        for (int k = 0; k < 2 * best.size(); ++k) {
            const Tuning trial =
                (best + (k % 2 == 0 ? step : -step) * limits[k / 2] * Tuning::Unit(k / 2))
                    .cwiseMax(-limits)
                    .cwiseMin(limits);
            if (const double score = scoreOf(trial); score < least - 1e-4 * untuned - 1e-18) {
                least = score;
                best = trial;
            }
        }
        step /= least < before ? 1 : 2;
    }
    return {sweep.fitted(best, tolerance), untuned, least};
}

} // namespace selvage
