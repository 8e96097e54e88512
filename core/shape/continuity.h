#pragma once

#include "core/base/error.h"

#include <array>
#include <string_view>

namespace selvage {

/// How smoothly two faces join: in position, tangent plane or curvature.
enum class Continuity : int { G0, G1, G2 };

inline constexpr std::array<std::string_view, 3> continuityNames{"g0", "g1", "g2"};

inline std::string_view nameOf(Continuity continuity) {
    return continuityNames[static_cast<int>(continuity)];
}

inline Continuity continuityNamed(std::string_view name) {
    for (const Continuity continuity : {Continuity::G0, Continuity::G1, Continuity::G2}) {
        if (nameOf(continuity) == name) {
            return continuity;
        }
    }
    fail("'{}' is no continuity; use g0, g1 or g2", name);
}

} // namespace selvage
