#pragma once

#include "core/abc/weights.h"
#include "core/construct/placement.h"
#include "core/construct/row_match.h"
#include "core/fill/shaping.h"
#include "core/shape/regions.h"

namespace selvage {

/// Names an object for as long as it exists, in saved files too.
using ObjectId = std::int64_t;

/// Where a derived surface meets another object.
struct Side {
    ObjectId neighbour = 0;
    EdgeId edge = noEdge;
    bool againstTrim = true; ///< Whether the surface's own trim opposes the neighbour's.
    SideStyle style;
    Edition edition = latestEdition; ///< A surface is built by the earliest of its sides'.

    bool operator==(const Side&) const = default;
};

struct FillSide : Side {
    int loop = 0;
    /// The part of a plain curve that is used, ascending. Such a side's edge is the fill's own.
    std::optional<Interval> stretch;
    int curve = 0; ///< Which of the neighbour's curves that is.

    bool operator==(const FillSide&) const = default;
};

enum class FillMethod : int { Abc, Fitted, Subdivision };

inline constexpr std::array<std::string_view, 3> fillMethodNames{"abc", "fitted", "subdivision"};

/// The inputs of a surface that closes a hole.
struct Fill {
    std::vector<FillSide> sides; ///< Round each loop in order, the outer loop first.
    FillMethod method = FillMethod::Abc;
    double tolerance = 0.01; ///< Of the fitted method and of guides, in mm.
    AbcOptions abc;
    std::optional<Sculpt> sculpt;
    Vec3 centre = Vec3::Zero();    ///< How far that of the subdivision method has been dragged.
    std::vector<ObjectId> guides;  ///< Curves and loose points to pass through.
    std::vector<Vec3> guidePoints; ///< Its own, which are dragged.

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

struct RowMatch {
    ObjectId neighbour = 0;
    RowJoin join;

    bool operator==(const RowMatch&) const = default;
};

/// Borders that stay in the plane of a mirror image. A curve's start is border 0, and its end 2.
struct Symmetry {
    ObjectId mirror = 0;
    std::vector<int> borders;

    bool operator==(const Symmetry&) const = default;
};

/// Cuts by curves on the surface. A mark's labels count those curves from 1.
struct Trimming {
    std::vector<ObjectId> curves;
    std::vector<RegionMark> kept;
    EdgeId firstEdge = noEdge;

    bool operator==(const Trimming&) const = default;
};

/// Replaces the first trim on an edge by pieces with edges of their own.
struct EdgeEdit {
    struct Piece {
        Interval shares;
        EdgeId edge = noEdge;
        bool reversed = false;

        bool operator==(const Piece&) const = default;
    };

    EdgeId edge = noEdge;
    std::vector<Piece> pieces;

    bool operator==(const EdgeEdit&) const = default;
};

/// What is done to a surface once it is given or built, in this order.
struct Finish {
    std::vector<RowMatch> rows;
    std::optional<Symmetry> symmetry;
    bool flipped = false;
    std::optional<Trimming> trimming;
    std::vector<EdgeEdit> edges;
    /// With either of these it becomes the base of an ABC-surface.
    std::vector<Crossing> crossings;
    std::vector<MatchedSide> sides;

    bool operator==(const Finish&) const = default;
};

} // namespace selvage
