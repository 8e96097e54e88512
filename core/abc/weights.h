#pragma once

#include "core/spline/jet.h"

#include <array>
#include <string_view>

namespace selvage {

enum class Weights : int {
    /// A pole of fourth order on the side and nowhere else, so any corner will do.
    Local,
    /// Martin & Reif's weights with a plateau: powers of a q that levels off at the stripe's width.
    Plateau,
    /// Their (1.15): powers of q itself, so that every ribbon reaches the whole surface.
    Plain,
};

inline constexpr std::array<std::string_view, 3> weightsNames{"local", "plateau", "plain"};

/// Choices within the ABC construction.
struct AbcOptions {
    Weights weights = Weights::Local;
    /// Whether ribbons share one Jacobian at each corner, which is condition (1.14) of Martin &
    /// Reif. Without it, the curvature at a corner depends on the direction of approach.
    bool sharedCorners = true;

    bool operator==(const AbcOptions&) const = default;
};

/// A ribbon's weight against the base's. Dividing the paper's w_l by its w leaves a function of
/// side l alone, which is also right where the sides' orders of contact differ.
struct SideWeight {
    /// The weight is cutOff / remoteness. Remoteness vanishes on the side; the cut-off ends the
    /// ribbon's reach, with two continuous derivatives.
    struct Ratio {
        ScalarJet cutOff;
        ScalarJet remoteness;
    };

    Weights kind = Weights::Local;
    int order = 4;       ///< To which remoteness vanishes: 2 to 4, and 4 for local weights.
    double width = 1;    ///< Of the stripe.
    double overhang = 1; ///< How far the stripe reaches beyond the side's ends.

    /// `beyond` is how far x lies past the nearer end of the side, and zero between the ends.
    bool reachesAlong(double beyond) const {
        return kind == Weights::Plain || std::abs(beyond) < overhang;
    }
    bool reachesAcross(double q) const { return kind == Weights::Plain || std::abs(q) < width; }

    /// Requires a place that the ribbon reaches.
    Ratio at(const ScalarJet& q, const ScalarJet& beyond) const;
};

} // namespace selvage
