#include "core/spline/arc_length.h"

#include "core/base/quadrature.h"
#include "core/base/roots.h"

namespace selvage {

ArcLength::ArcLength(const Curve3& curve, Interval range)
    : curve_(&curve), parameters_(breaksWithin(curve.breaks(), range)), lengths_{0} {
    parameters_ = subdivided(parameters_, std::max(4, 64 / count(parameters_)));
    for (int i = 1; i < count(parameters_); ++i) {
        lengths_.push_back(lengths_.back() + within({parameters_[i - 1], parameters_[i]}));
    }
}

double ArcLength::within(Interval range) const {
    double sum = 0;
    for (const QuadratureNode& node : gaussRule) {
        sum += node.weight * curve_->evaluate(range.at(node.at)).d1.norm();
    }
    return sum * range.length();
}

double ArcLength::upTo(double t) const {
    const int step = spanAt(parameters_, t);
    return lengths_[step] + within({parameters_[step], t});
}

double ArcLength::parameterAt(double share) const {
    if (share <= 0 || share >= 1) {
        return share <= 0 ? parameters_.front() : parameters_.back();
    }
    const double length = share * total();
    const int step = spanAt(lengths_, length);
    const Interval range{parameters_[step], parameters_[step + 1]};
    const auto beyond = [&](double t) {
        return ValueAndSlope{lengths_[step] + within({range.from, t}) - length,
                             curve_->evaluate(t).d1.norm()};
    };
    return findRoot(beyond, range,
                    range.at(Interval{lengths_[step], lengths_[step + 1]}.fraction(length)));
}

} // namespace selvage
