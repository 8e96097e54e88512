#pragma once

#include "core/spline/basis.h"

#include <map>

namespace selvage {

/// The breaks of a spline that is being fitted. They move so that each span bears a like share of
/// the error (de Boor, "Good approximation by splines with variable knots").
class KnotSpacing {
public:
    /// Parameters at which the original has a knot to be kept, with its continuity there.
    using Kinks = std::map<double, int>;

    /// Has breaks only at the kinks, which must lie within `range`. Those never move.
    KnotSpacing(Interval range, Kinks kinks);

    const std::vector<double>& breaks() const { return breaks_; }
    int spans() const { return count(breaks_) - 1; }
    Basis basis(int degree) const;

    /// With about `parts[i]` spans, which may be less than one, in the place of span `i`.
    KnotSpacing respaced(std::vector<double> parts) const;
    /// The same, but only round spans of more than one part. The other breaks stay.
    KnotSpacing refined(std::vector<double> parts) const;

    /// With span `i` cut into about `parts[i]` equal ones. All breaks stay.
    KnotSpacing split(std::vector<double> parts) const;

    bool operator==(const KnotSpacing&) const = default;

private:
    double length(int span) const { return breaks_[span + 1] - breaks_[span]; }
    void grade(std::vector<double>& parts) const;
    KnotSpacing spread(const std::vector<double>& parts, const std::vector<bool>& stays) const;

    Kinks kinks_;
    std::vector<double> breaks_;
};

} // namespace selvage
