#pragma once

#include "core/analysis/comb.h"

namespace selvage {

/// What is drawn of an object that is no part of the model: a comb, or a constraint.
struct Annotation {
    /// A handle shows only while its object is selected.
    enum class Role : int { Guide, Tooth, Outline, Inflection, Extremum, Met, Unmet, Off, Handle };

    struct Line {
        Role role;
        std::vector<Vec3> points; ///< One alone is a dot.
    };

    std::vector<Line> lines;
    std::vector<Comb> combs;
};

/// The longest teeth reach `scale` times a tenth of the combs' size.
Annotation annotationOf(std::vector<Comb> combs, double scale);

} // namespace selvage
