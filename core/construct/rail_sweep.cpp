#include "core/construct/rail_sweep.h"

#include "core/base/placed_error.h"
#include "core/construct/curves.h"
#include "core/spline/arc_length.h"
#include "core/spline/descent.h"
#include "core/spline/row_fit.h"

namespace selvage {
namespace {

Vec3 unitTangent(const Curve3& rail, double t) {
    const CurveJet<3> jet = rail.evaluate(t);
    if (!(jet.d1.norm() > 1e-9 * jet.d2.norm() * rail.domain().length())) {
        failAt(jet.value, "the rail stands still and has no direction");
    }
    return jet.d1.normalized();
}

/// Rotation-minimising frames.
class RailFrames {
public:
    explicit RailFrames(const Curve3& rail)
        : rail_(&rail),
          parameters_(subdivided(rail.breaks(), std::max(16, 600 / count(rail.breaks())))) {
        normals_.push_back(unitTangent(rail, parameters_[0]).unitOrthogonal());
        for (int i = 1; i < count(parameters_); ++i) {
            normals_.push_back(carried(i - 1, parameters_[i]));
        }
    }

    /// Columns: two normals and the tangent.
    Mat3 at(double t) const {
        const Vec3 tangent = unitTangent(*rail_, t);
        const Vec3 normal = carried(spanAt(parameters_, t), t);
        return (Mat3() << normal, tangent.cross(normal), tangent).finished();
    }

private:
    Vec3 carried(int from, double t) const {
        const Vec3 before = unitTangent(*rail_, parameters_[from]);
        const Vec3 after = unitTangent(*rail_, t);
        // The chord, free of the cancellation in a difference of points.
        const Interval step{parameters_[from], t};
        const Vec3 chord = (rail_->evaluate(step.at(0.5 - 0.5 / std::numbers::sqrt3)).d1 +
                            rail_->evaluate(step.at(0.5 + 0.5 / std::numbers::sqrt3)).d1)
                               .normalized();
        return carriedAlong(normals_[from], chord, before, after);
    }

    const Curve3* rail_;
    std::vector<double> parameters_;
    std::vector<Vec3> normals_;
};

/// The rail, starting as near to `place` as its ends allow.
NurbsCurve3 startingNear(const NurbsCurve3& rail, const Vec3& place) {
    if (const std::vector<double> corners = cornersOf(rail); corners.size() > 2) {
        failAt(rail.evaluate(corners[1]).value, "a rail must be smooth, and this one has a corner");
    }
    if (!isClosed(rail)) {
        return (endOf(rail) - place).norm() < (startOf(rail) - place).norm() ? reversed(rail)
                                                                             : rail;
    }
    const double seam = nearestOnCurve(rail, place);
    if (std::abs(rail.domain().fraction(seam) - 0.5) > 0.499) {
        return rail;
    }
    return asCurve(rowsOf(rail).startingAt(seam));
}

Row movedRow(const RowSpline& profile, const Eigen::Affine3d& motion, double weight) {
    return weight * flattened({profile.basis, profile.rows * motion.matrix().transpose()});
}

void requireRoomInBends(const NurbsCurve3& rail, const std::function<Row(double)>& rowAt,
                        const Basis& basis) {
    for (const double t : subdivided(rail.breaks(), 8)) {
        const CurveJet<3> jet = rail.evaluate(t);
        const Vec3 bend = curvatureVector(jet);
        const RowSpline section = unflattened(rowAt(t), basis);
        for (const double s : subdivided(basis.breaks(), 6)) {
            if (bend.dot(pointIn(section.at(s), 0) - jet.value) > 1 + 1e-6) {
                failAt(jet.value,
                       "the surface would fold: the profile is too wide for the rail's radius of "
                       "{:.3g} mm",
                       1 / bend.norm());
            }
        }
    }
}

} // namespace

NurbsSurface sweepAlong(const NurbsCurve3& profile, NurbsCurve3 rail, double twist, double scale,
                        double tolerance) {
    rail = startingNear(rail, boundsOf(profile.control().points).center());
    const RailFrames frames(rail);
    const Mat3 first = frames.at(rail.domain().from);
    if (const Mat3 turn = frames.at(rail.domain().to).transpose() * first; isClosed(rail)) {
        twist += std::atan2(turn(1, 0), turn(0, 0));
    }
    const ArcLength length(rail);
    const RowSpline section = rowsOf(profile).clamped();
    const RowSpline railRows = rowsOf(rail);
    const auto rowAt = [&](double t) {
        const double share = length.upTo(t) / length.total();
        Eigen::Affine3d motion = Eigen::Affine3d::Identity();
        motion.linear() = std::lerp(1, scale, share) * frames.at(t) *
                          Eigen::AngleAxisd(twist * share, Vec3::UnitZ()).toRotationMatrix() *
                          first.transpose();
        motion.translation() = rail.evaluate(t).value - motion.linear() * startOf(rail);
        // With the rail's own weights, a sweep along an arc is exact.
        return movedRow(section, motion, railRows.at(t)[3]);
    };
    requireRoomInBends(rail, rowAt, section.basis);
    return asSurface(fitRows(rowAt, roomyBasis(rail.basis(), 1), tolerance).mappedTo({}), V,
                     section.basis);
}

NurbsSurface sweepBetween(const NurbsCurve3& profile, NurbsCurve3 first, NurbsCurve3 second,
                          bool keepHeight, double tolerance) {
    const auto gapTo = [](const NurbsCurve3& rail, const Vec3& point) {
        return (rail.evaluate(nearestOnCurve(rail, point)).value - point).norm();
    };
    const Vec3 start = startOf(profile);
    const Vec3 end = endOf(profile);
    if (isClosed(profile)) {
        fail("a profile between two rails must be open, with an end for each");
    }
    if (gapTo(first, end) + gapTo(second, start) < gapTo(first, start) + gapTo(second, end)) {
        std::swap(first, second);
    }
    first = startingNear(first, start);
    second = startingNear(second, end);
    const Vec3 firstWay = isClosed(first) ? areaVector(first) : endOf(first) - startOf(first);
    if (firstWay.dot(isClosed(second) ? areaVector(second) : endOf(second) - startOf(second)) < 0) {
        second = reversed(second);
    }
    const std::array lengths{ArcLength(first), ArcLength(second)};
    const auto frameAt = [&](double share, const Vec3& from, const Vec3& to) {
        const Vec3 along = unitTangent(first, lengths[0].parameterAt(share)) +
                           unitTangent(second, lengths[1].parameterAt(share));
        // Where the rails meet, the profile shrinks to a point and its direction does not matter.
        const Vec3 up = along.cross(to - from).normalized();
        const double height = keepHeight ? 1 : (to - from).norm();
        Eigen::Affine3d frame = Eigen::Affine3d::Identity();
        frame.linear() << to - from, height * up, height * (to - from).normalized().cross(up);
        frame.translation() = from;
        return frame;
    };
    // The profile is taken to stand where its ends are nearest to the rails.
    const double home = lengths[0].upTo(nearestOnCurve(first, start)) / lengths[0].total();
    const Eigen::Affine3d rest = frameAt(home, start, end);
    if (!(std::abs(rest.linear().determinant()) > 0)) {
        failAt(start, "the profile runs along the rails, not across them,");
    }
    const Eigen::Affine3d fromRest = rest.inverse();
    const RowSpline section = rowsOf(profile).clamped();
    const auto rowAt = [&](double share) {
        return movedRow(section,
                        frameAt(share, first.evaluate(lengths[0].parameterAt(share)).value,
                                second.evaluate(lengths[1].parameterAt(share)).value) *
                            fromRest,
                        1);
    };
    return asSurface(fitRows(rowAt, Basis::uniform(5, 2), tolerance), V, section.basis);
}

} // namespace selvage
