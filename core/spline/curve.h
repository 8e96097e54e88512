#pragma once

#include "core/spline/jet.h"

#include <vector>

namespace selvage {

/// An immutable parametric curve, in a surface's domain (Dim 2) or in space (Dim 3).
template <int Dim>
class Curve {
public:
    virtual ~Curve() = default;

    virtual CurveJet<Dim> evaluate(double t) const = 0;

    /// Ascending parameters between which the curve is analytic, both ends included.
    virtual const std::vector<double>& breaks() const = 0;

    Interval domain() const { return {breaks().front(), breaks().back()}; }
};

using Curve2 = Curve<2>;
using Curve3 = Curve<3>;

/// The index of the span between ascending `breaks` that holds `t`; the end spans extend outwards.
inline int spanAt(const std::vector<double>& breaks, double t) {
    const auto inner = breaks.begin() + 1;
    return static_cast<int>(std::upper_bound(inner, breaks.end() - 1, t) - inner);
}

/// Cuts each span between `breaks` into `parts` equal ones.
inline std::vector<double> subdivided(const std::vector<double>& breaks, int parts) {
    std::vector<double> finer;
    finer.reserve((breaks.size() - 1) * parts + 1);
    for (int i = 0; i + 1 < count(breaks); ++i) {
        for (int part = 0; part < parts; ++part) {
            finer.push_back(std::lerp(breaks[i], breaks[i + 1], ratio(part, parts)));
        }
    }
    finer.push_back(breaks.back());
    return finer;
}

/// The ends of `range` and the breaks well inside it, in the direction of `range`.
inline std::vector<double> breaksWithin(const std::vector<double>& breaks, Interval range) {
    const double margin = 1e-9 * std::abs(range.length());
    std::vector<double> within{range.low()};
    for (const double t : breaks) {
        if (t > within.back() + margin && t < range.high() - margin) {
            within.push_back(t);
        }
    }
    within.push_back(range.high());
    if (range.to < range.from) {
        std::ranges::reverse(within);
    }
    return within;
}

/// `t`, moved just inside at the end of an ascending piece, where the next span would be evaluated.
inline double withinPiece(double t, Interval piece) {
    return t == piece.to ? std::nextafter(t, -infinity) : t;
}

} // namespace selvage
