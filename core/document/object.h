#pragma once

#include "core/document/features.h"

#include <optional>
#include <string>
#include <variant>

namespace selvage {

/// Red, green and blue in sRGB.
using Colour = std::array<std::uint8_t, 3>;

std::string colourText(const Colour& colour);
/// Reads RRGGBB in hexadecimal, with or without a # before it.
Colour parseColour(std::string_view text);

/// Triangles to model over. They take no part in joins.
struct ReferenceMesh {
    std::vector<Vec3> positions;
    std::vector<std::array<int, 3>> triangles;
};

using CurvePtr = std::shared_ptr<const NurbsCurve3>;
using ReferenceMeshPtr = std::shared_ptr<const ReferenceMesh>;

/// What an object is made from. A FacePtr here has a NurbsSurface, and trims that are NurbsCurves.
using Definition = std::variant<FacePtr, Fill, CurvePtr, ReferenceMeshPtr, Matched>;

struct Object {
    std::string name;  ///< Unique in its document.
    std::string group; ///< The part that it belongs to, as a path such as "axle/nut"; may be empty.
    std::optional<Colour> colour;
    Definition definition;

    /// "surface", "fill", "curve", "mesh" or "matched".
    std::string_view type() const;
    /// Where it meets other objects: a fill's sides, or matched edges and then crossings.
    std::vector<const Side*> sides() const;
    std::vector<Side*> sides();
    /// The objects from whose finished form this one is derived. A crossing needs only its
    /// neighbour's `source`, unless it is smooth.
    std::vector<ObjectId> inputs() const;

    /// The face that was given, before any match; null for other objects.
    FacePtr source() const;
    /// Requires an object that has a source.
    Object withSource(Face face) const;
    /// The surface whose control points can be edited, or null.
    const NurbsSurface* nurbs() const;

    /// The control points of a surface or curve; empty for other objects.
    std::span<const Vec3> controlPoints() const;
    /// The diagonal of a box round them.
    double size() const;
    /// Requires an object that has control points, and as many as it has.
    Object withControlPoints(std::vector<Vec3> points) const;
};

} // namespace selvage
