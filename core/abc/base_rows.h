#pragma once

#include "core/abc/ribbon.h"

namespace selvage {

inline constexpr int ribbonRows = 6;

/// The base near one side, in a ribbon's form: the sum over k of row_k(p) (q / width)^k.
/// Rows 0 to 2 follow its Taylor expansion at the side. The others are fitted to what that leaves,
/// where the ribbon's stripe lies inside the domain. Where the base's parameters are rough, the
/// rows follow its shape alone.
class BaseRows {
public:
    explicit BaseRows(const RibbonInput& input);

    /// From the far end of one overhang to that of the other; 0 and 1 are among them.
    const std::vector<double>& breaks() const { return rows_.front().breaks(); }

    CurveJet<3> row(int k, double p) const;

    /// Each row in powers of a parameter from -1 to 1 over `range`, which lies within one span.
    std::array<std::vector<Vec3>, ribbonRows> rowsOver(Interval range) const;

private:
    /// With `guide`, it aims at the base's points nearest to those rows, not at equal parameters.
    BaseRows(const RibbonInput& input, const BaseRows* guide);

    std::vector<PolynomialCurve> rows_;
};

} // namespace selvage
