#pragma once

#include "core/base/linear.h"

#include <array>
#include <vector>

namespace selvage {

/// A smooth function on [-1, 1] as a sum of Chebyshev polynomials. The terms of an analytic
/// function shrink geometrically, so a short sum holds it to round-off.
class ChebyshevSeries {
public:
    static constexpr int size = 16;
    using Samples = std::array<Vec3, size>;

    /// Where sample `i` is taken. No node lies on an end, so the function may break there.
    static double node(int i);

    explicit ChebyshevSeries(const Samples& samples);

    /// The size of the last terms, which estimates the error.
    double tail() const;

    /// Coefficients of 1, s, s^2, ..., without the trailing terms below `negligible`.
    std::vector<Vec3> powers(double negligible) const;

private:
    Samples terms_;
};

} // namespace selvage
