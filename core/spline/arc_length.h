#pragma once

#include "core/spline/curve.h"

namespace selvage {

/// Measures along a curve, which it must not outlive.
class ArcLength {
public:
    explicit ArcLength(const Curve3& curve) : ArcLength(curve, curve.domain()) {}
    /// `range` ascends, and may go beyond the domain.
    ArcLength(const Curve3& curve, Interval range);

    double total() const { return lengths_.back(); }
    double upTo(double t) const;
    /// The parameter at a share of the total, from 0 to 1.
    double parameterAt(double share) const;

private:
    double speedAt(int step, double t) const;
    /// From the start of a step to `t`.
    double within(int step, double t) const;

    const Curve3* curve_;
    std::vector<double> parameters_;
    std::vector<double> lengths_;
    /// A draft takes the speed as linear over each step, and asks the curve no more.
    std::vector<Interval> draftSpeeds_;
};

} // namespace selvage
