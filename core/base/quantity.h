#pragma once

#include "core/base/figure.h"

#include <array>
#include <optional>
#include <string_view>

namespace selvage {

struct ShownUnit {
    std::string_view name;
    double size = 1; ///< In the unit that it stands in for.
};

struct LengthUnit {
    std::string_view name;
    double millimetres;

    /// What stands in for a power of mm, such as "1/mm". Any other unit stands for itself.
    ShownUnit insteadOf(std::string_view unit) const;
    Figure converted(Figure figure) const;
    bool operator==(const LengthUnit&) const = default;
};

inline constexpr std::array<LengthUnit, 4> lengthUnits{
    {{"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}}};

/// What people type into a field: a number with a decimal point or comma, or sums, products and
/// brackets of such, as in 10/3, 1,5 or 2in + 3mm. The result is in mm, and a term without a unit
/// counts in units of `bare` mm. Nothing unless the text is all that, and finite.
std::optional<double> tryQuantity(std::string_view text, double bare = 1);

} // namespace selvage
