#pragma once

#include "core/base/placed_error.h"

#include <fmt/core.h>
#include <optional>
#include <string>

namespace selvage {

/// A number that was measured, under a name that scripts can rely on.
struct Figure {
    std::string name; ///< In lower case, with _ between words.
    double value = 0;
    std::string_view unit;
    std::optional<Vec3> place;

    std::string title() const {
        std::string words = name;
        std::ranges::replace(words, '_', ' ');
        return words;
    }
    std::string text() const {
        return fmt::format("{}: {}{}", title(), amount(), place ? " at " + placeText(*place) : "");
    }
    std::string amount() const {
        return fmt::format("{:.6g}{}{}", value, unit.empty() || unit == "\u00B0" ? "" : " ", unit);
    }
};

} // namespace selvage
