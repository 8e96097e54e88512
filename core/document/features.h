#pragma once

#include "core/abc/weights.h"
#include "core/fill/shaping.h"

namespace selvage {

/// Names an object for as long as it exists, in saved files too.
using ObjectId = std::int64_t;

/// Where a derived surface meets another object.
struct Side {
    ObjectId neighbour = 0;
    EdgeId edge = noEdge;
    bool againstTrim = true; ///< Whether the surface's own trim opposes the neighbour's.
    SideStyle style;

    bool operator==(const Side&) const = default;
};

struct FillSide : Side {
    int loop = 0;
    /// The part of a plain curve that is used, ascending. Such a side's edge is the fill's own.
    std::optional<Interval> stretch;

    bool operator==(const FillSide&) const = default;
};

enum class FillMethod : int { Abc, Fitted };

inline constexpr std::array<std::string_view, 2> fillMethodNames{"abc", "fitted"};

/// The inputs of a surface that closes a hole.
struct Fill {
    std::vector<FillSide> sides; ///< Round each loop in order, the outer loop first.
    FillMethod method = FillMethod::Abc;
    double tolerance = 0.01; ///< Of the fitted method, in mm.
    AbcOptions abc;
    std::optional<Sculpt> sculpt;

    bool operator==(const Fill&) const = default;
};

struct MatchedSide : Side {
    EdgeId ownEdge = noEdge; ///< Names the trim that is brought to the neighbour's.

    bool operator==(const MatchedSide&) const = default;
};

/// A cut along the intersection with a neighbour, which has a crossing of its own with this
/// surface. The arcs that they share have edges from `edge` on.
struct Crossing : Side {
    /// How many ids follow `edge`, and how many `firstOwnEdge`.
    static constexpr EdgeId edgeBlock = 256;

    EdgeId firstOwnEdge = noEdge; ///< For what is left of trims that are cut.
    bool keepLeft = true;         ///< Of the intersection of the older object with the newer.
    double tolerance = 1e-4;      ///< Between the shared curve and the true intersection, in mm.

    bool operator==(const Crossing&) const = default;
};

/// A surface that is the base of an ABC-surface, which brings its edges to other objects.
struct Matched {
    FacePtr face;
    std::vector<MatchedSide> sides;
    std::vector<Crossing> crossings;

    bool operator==(const Matched&) const = default;
};

} // namespace selvage
