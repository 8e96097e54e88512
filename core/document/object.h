#pragma once

#include "core/shape/continuity.h"
#include "core/shape/face.h"
#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <optional>
#include <string>
#include <variant>

namespace selvage {

/// Names an object for as long as it exists, in saved files too.
using ObjectId = std::int64_t;

/// Red, green and blue in sRGB.
using Colour = std::array<std::uint8_t, 3>;

std::string colourText(const Colour& colour);
/// Reads RRGGBB in hexadecimal, with or without a # before it.
Colour parseColour(std::string_view text);

struct FillSide {
    ObjectId neighbour = 0;
    EdgeId edge = noEdge;
    bool againstTrim = true; ///< Whether the way round the hole opposes the neighbour's trim.
    Continuity continuity = Continuity::G2;

    bool operator==(const FillSide&) const = default;
};

/// The inputs of an ABC-surface that closes a hole.
struct Fill {
    std::vector<FillSide> sides;

    bool operator==(const Fill&) const = default;
};

/// Triangles to model over. They take no part in joins.
struct ReferenceMesh {
    std::vector<Vec3> positions;
    std::vector<std::array<int, 3>> triangles;
};

using CurvePtr = std::shared_ptr<const NurbsCurve3>;
using ReferenceMeshPtr = std::shared_ptr<const ReferenceMesh>;

/// What an object is made from. A FacePtr here has a NurbsSurface, and trims that are NurbsCurves.
using Definition = std::variant<FacePtr, Fill, CurvePtr, ReferenceMeshPtr>;

struct Object {
    std::string name;  ///< Unique in its document.
    std::string group; ///< The part that it belongs to, as a path such as "axle/nut"; may be empty.
    std::optional<Colour> colour;
    Definition definition;

    /// "surface", "fill", "curve" or "mesh".
    std::string_view type() const;

    /// The objects that this one is derived from.
    std::vector<ObjectId> inputs() const;

    /// The surface whose control points can be edited, or null.
    const NurbsSurface* nurbs() const;

    /// The control points of a surface or curve; empty for other objects.
    std::span<const Vec3> controlPoints() const;
    /// Requires an object that has control points, and as many as it has.
    Object withControlPoints(std::vector<Vec3> points) const;
};

} // namespace selvage
