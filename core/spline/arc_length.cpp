#include "core/spline/arc_length.h"

#include "core/base/effort.h"
#include "core/base/quadrature.h"
#include "core/base/roots.h"

namespace selvage {
namespace {

/// At the ends of `range`, on the line through the speeds at its two Gauss points.
Interval linearSpeed(const Curve3& curve, Interval range) {
    const double offset = std::sqrt(1.0 / 12);
    const double early = curve.evaluate(range.at(0.5 - offset)).d1.norm();
    const double late = curve.evaluate(range.at(0.5 + offset)).d1.norm();
    const double mean = (early + late) / 2;
    const double rise = std::clamp((late - early) / (4 * offset), -mean, mean);
    return {mean - rise, mean + rise};
}

} // namespace

ArcLength::ArcLength(const Curve3& curve, Interval range)
    : curve_(&curve), parameters_(breaksWithin(curve.breaks(), range)), lengths_{0} {
    parameters_ = subdivided(parameters_, std::max(drafting() ? 2 : 4, 64 / count(parameters_)));
    for (int step = 0; step + 1 < count(parameters_); ++step) {
        if (drafting()) {
            draftSpeeds_.push_back(linearSpeed(curve, {parameters_[step], parameters_[step + 1]}));
        }
        lengths_.push_back(lengths_.back() + within(step, parameters_[step + 1]));
    }
}

double ArcLength::speedAt(int step, double t) const {
    const Interval range{parameters_[step], parameters_[step + 1]};
    return draftSpeeds_.empty() ? curve_->evaluate(t).d1.norm()
                                : draftSpeeds_[step].at(range.fraction(t));
}

double ArcLength::within(int step, double t) const {
    const Interval range{parameters_[step], t};
    double sum = 0;
    for (const QuadratureNode& node : gaussRule) {
        sum += node.weight * speedAt(step, range.at(node.at));
    }
    return sum * range.length();
}

double ArcLength::upTo(double t) const {
    const int step = spanAt(parameters_, t);
    return lengths_[step] + within(step, t);
}

double ArcLength::parameterAt(double share) const {
    if (share <= 0 || share >= 1) {
        return share <= 0 ? parameters_.front() : parameters_.back();
    }
    const double length = share * total();
    const int step = spanAt(lengths_, length);
    const Interval range{parameters_[step], parameters_[step + 1]};
    const auto beyond = [&](double t) {
        return ValueAndSlope{lengths_[step] + within(step, t) - length, speedAt(step, t)};
    };
    return findRoot(beyond, range,
                    range.at(Interval{lengths_[step], lengths_[step + 1]}.fraction(length)));
}

} // namespace selvage
