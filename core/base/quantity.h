#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace selvage {

struct LengthUnit {
    std::string_view name;
    double millimetres;
};

inline constexpr std::array<LengthUnit, 4> lengthUnits{
    {{"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}}};

/// What people type into a field: a number with a decimal point or comma, or sums, products and
/// brackets of such, as in 10/3, 1,5 or 2in + 3mm. The result is in mm, and a term without a unit
/// counts in units of `bare` mm. Nothing unless the text is all that, and finite.
std::optional<double> tryQuantity(std::string_view text, double bare = 1);

} // namespace selvage
