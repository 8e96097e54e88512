#include "core/spline/sweeps.h"

namespace selvage {

NurbsSurface revolve(const NurbsCurve3& profile, const Vec3& origin, const Vec3& axis,
                     const ArcParameter& turn) {
    const NurbsCurve3 unit = turn.curve(Vec3::Zero(), Vec3::UnitX(), Vec3::UnitY());
    ControlPoints<3> control;
    for (int i = 0; i < unit.basis().size(); ++i) {
        const Vec3& onCircle = unit.control().points[i];
        for (int j = 0; j < profile.basis().size(); ++j) {
            const Vec3& point = profile.control().points[j];
            const Vec3 centre = origin + axis.dot(point - origin) * axis;
            control.points.emplace_back(centre + onCircle.x() * (point - centre) +
                                        onCircle.y() * axis.cross(point - centre));
            control.weights.push_back(unit.control().weight(i) * profile.control().weight(j));
        }
    }
    return {unit.basis(), profile.basis(), std::move(control)};
}

NurbsSurface extrude(const NurbsCurve3& profile, const Vec3& direction, Interval range) {
    ControlPoints<3> control;
    for (int i = 0; i < profile.basis().size(); ++i) {
        for (const double v : {range.from, range.to}) {
            control.points.emplace_back(profile.control().points[i] + v * direction);
            if (profile.control().rational()) {
                control.weights.push_back(profile.control().weight(i));
            }
        }
    }
    return {profile.basis(), Basis::clamped(1, {range.from, range.to}), std::move(control)};
}

} // namespace selvage
