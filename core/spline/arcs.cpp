#include "core/spline/arcs.h"

namespace selvage {

ArcParameter::ArcParameter(Interval angles)
    : breaks_(subdivided({angles.from, angles.to},
                         std::clamp(roundUp(angles.length() / (pi / 2) - 1e-3), 1, 1000))) {}

// The parameter of a rational quadratic arc is linear in the tangent of half the angle.
CurveJet<1> ArcParameter::at(double angle, int arc) const {
    const Interval range{breaks_[arc], breaks_[arc + 1]};
    const double scale = range.length() / (2 * std::tan(range.length() / 4));
    const double tangent = std::tan((angle - range.at(0.5)) / 2);
    const double slope = scale * (1 + square(tangent)) / 2;
    return {Vec<1>(range.at(0.5) + scale * tangent), Vec<1>(slope), Vec<1>(slope * tangent)};
}

NurbsCurve3 ArcParameter::curve(const Vec3& centre, const Vec3& x, const Vec3& y) const {
    const double middleWeight = std::cos((breaks_[1] - breaks_[0]) / 2);
    const std::vector<double> angles = subdivided(breaks_, 2);
    ControlPoints<3> control;
    for (int i = 0; i < count(angles); ++i) {
        control.weights.push_back(i % 2 == 0 ? 1 : middleWeight);
        control.points.emplace_back(centre + (std::cos(angles[i]) * x + std::sin(angles[i]) * y) /
                                                 control.weights.back());
    }
    std::vector<double> knots{breaks_.front()};
    for (const double angle : breaks_) {
        knots.insert(knots.end(), 2, angle);
    }
    knots.push_back(breaks_.back());
    return {Basis(2, std::move(knots)), std::move(control)};
}

} // namespace selvage
