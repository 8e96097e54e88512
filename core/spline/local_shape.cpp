#include "core/spline/local_shape.h"

#include "core/spline/curve.h"

#include <Eigen/LU>

#include <optional>

namespace selvage {
namespace {

/// Closer to a pole than this share of the domain, round-off would swamp the curvature.
constexpr double nearPole = 1e-5;

/// At a pole the parameter lines that leave it fan out, and the normal curvatures of three of them
/// fix the tensor. `along` is the direction in which the edge has collapsed.
std::optional<LocalShape> shapeAtPole(const Surface& surface, const Vec2& uv, Direction along) {
    const Direction away = otherThan(along);
    const Vec2 step = Vec2::Unit(away);
    const SurfaceJet jet = surface.evaluate(uv);
    const Vec3 leaving = jet.first(step);
    const double inward = surface.range(away).fraction(uv[away]) < 0.5 ? 1 : -1;
    const Vec3 normal = inward * (along == U ? jet.duv.cross(leaving) : leaving.cross(jet.duv));
    const Interval range = surface.range(along);
    const double scale = leaving.squaredNorm() / range.length();
    const double opening = jet.first(Vec2::Unit(along)).norm() / jet.duv.norm();
    if (!(normal.norm() > 1e-6 * scale && opening < nearPole * surface.range(away).length() &&
          leaving.norm() > 1e-6 * jet.second(step, step).norm() * surface.range(away).length())) {
        return std::nullopt;
    }

    const Vec3 n = normal.normalized();
    const Vec3 x = leaving.normalized();
    const Vec3 y = n.cross(x);
    const std::vector<double>& breaks = surface.breaks(along);
    const int span = spanAt(breaks, uv[along]);
    const Interval cell{breaks[span], breaks[span + 1]};
    const double spread = (cell.fraction(uv[along]) < 0.5 ? 0.2 : -0.2) * cell.length();
    Mat3 directions;
    Vec3 curvatures;
    for (int i = 0; i < 3; ++i) {
        const SurfaceJet line = surface.evaluate(uv + i * spread * Vec2::Unit(along));
        const Vec3 tangent = line.first(step);
        const double a = tangent.dot(x);
        const double b = tangent.dot(y);
        directions.row(i) << a * a, 2 * a * b, b * b;
        curvatures[i] = n.dot(line.second(step, step));
    }
    const Vec3 k = directions.inverse() * curvatures;
    if (!k.allFinite()) {
        return std::nullopt;
    }
    return LocalShape{jet.value, n,
                      k[0] * x * x.transpose() + k[1] * (x * y.transpose() + y * x.transpose()) +
                          k[2] * y * y.transpose()};
}

LocalShape shapeFromInside(const Surface& surface, const Vec2& uv, const Vec3& point) {
    const Vec2 inward = surface.domain().center() - uv + 1e-3 * surface.domain().sizes();
    for (const double step : {1e-5, 1e-4, 1e-3, 1e-2, 1e-1}) {
        const SurfaceJet jet = surface.evaluate(uv + step * inward);
        if (isRegular(jet)) {
            const LocalShape near = shapeOf(jet);
            return {point, near.normal, near.curvature};
        }
    }
    return {point, Vec3::UnitZ(), Mat3::Zero()}; // No area here, so any normal will do.
}

} // namespace

Vec2 LocalShape::principal() const {
    const Mat3 tangentPlane = Mat3::Identity() - normal * normal.transpose();
    const double spread = (curvature - mean() * tangentPlane).norm() / std::numbers::sqrt2;
    return {mean() + spread, mean() - spread};
}

bool isRegular(const SurfaceJet& jet) {
    const double scale = jet.du.squaredNorm() + jet.dv.squaredNorm();
    return jet.du.cross(jet.dv).squaredNorm() > 1e-18 * scale * scale;
}

LocalShape shapeOf(const SurfaceJet& jet) {
    const Vec3 area = jet.du.cross(jet.dv);
    const double inverse = 1 / area.norm();
    const Vec3 normal = inverse * area;
    const Vec3 gradientU = inverse * jet.dv.cross(normal);
    const Vec3 gradientV = inverse * normal.cross(jet.du);
    const Vec3 bendU = normal.dot(jet.duu) * gradientU + normal.dot(jet.duv) * gradientV;
    const Vec3 bendV = normal.dot(jet.duv) * gradientU + normal.dot(jet.dvv) * gradientV;
    return {jet.value, normal, gradientU * bendU.transpose() + gradientV * bendV.transpose()};
}

LocalShape shapeAt(const Surface& surface, const Vec2& uv) {
    const SurfaceJet jet = surface.evaluate(uv);
    const Vec2 speeds(jet.du.norm(), jet.dv.norm());
    for (const Direction d : {U, V}) {
        if (speeds[d] >= nearPole * jet.duv.norm() * surface.range(otherThan(d)).length()) {
            continue;
        }
        if (const auto pole = shapeAtPole(surface, uv, d)) {
            return *pole;
        }
    }
    return isRegular(jet) ? shapeOf(jet) : shapeFromInside(surface, uv, jet.value);
}

Vec3 normalAt(const Surface& surface, const Vec2& uv, const SurfaceJet& jet) {
    return isRegular(jet) ? jet.du.cross(jet.dv).normalized() : shapeAt(surface, uv).normal;
}

double curvatureDifference(const LocalShape& a, const LocalShape& b) {
    // The least rotation from b's normal to a's acts on b's tangent plane as this reflection does.
    const Vec3 halfway = (a.normal + b.normal).normalized();
    const Mat3 turn = Mat3::Identity() - 2 * halfway * halfway.transpose();
    const LocalShape difference{a.point, a.normal, a.curvature - turn * b.curvature * turn};
    return tightness(difference);
}

} // namespace selvage
