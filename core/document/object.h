#pragma once

#include "core/document/construction.h"

#include <optional>
#include <string>
#include <variant>

namespace selvage {

/// Red, green and blue in sRGB.
using Colour = std::array<std::uint8_t, 3>;

std::string colourText(const Colour& colour);
/// Reads RRGGBB in hexadecimal, with or without a # before it.
Colour parseColour(std::string_view text);

/// Triangles to model over, or without any, loose points. They take no part in joins.
struct ReferenceMesh {
    std::vector<Vec3> positions;
    std::vector<std::array<int, 3>> triangles;
};

using CurvePtr = std::shared_ptr<const NurbsCurve3>;
using ReferenceMeshPtr = std::shared_ptr<const ReferenceMesh>;

/// What an object is made from. A FacePtr here has a NurbsSurface, and trims that are NurbsCurves.
using Definition = std::variant<FacePtr, Fill, CurvePtr, ReferenceMeshPtr, Construction>;

struct Object {
    std::string name;  ///< Unique in its document.
    std::string group; ///< The part that it belongs to, as a path such as "axle/nut"; may be empty.
    std::optional<Colour> colour;
    Definition definition;
    Finish finish;
    /// A hidden object is not drawn, joined or exported, but others can still be made from it.
    bool hidden = false;
    bool locked = false; ///< Against being picked in the view, and against edits.

    /// "surface", "fill", "curve", "mesh", "points", or the name of its recipe.
    std::string_view type() const;
    /// Whether it is more than the geometry that it was given.
    bool isDerived() const;
    bool isFill() const { return std::holds_alternative<Fill>(definition); }
    /// Where it meets other objects exactly: a fill's sides, then matched edges, then crossings.
    std::vector<const Side*> sides() const;
    std::vector<Side*> sides();
    /// Of the construction by which it meets them.
    Edition edition() const;
    /// Makes that the latest.
    void update();

    // Each is null unless the object is defined so.
    FacePtr givenFace() const;
    CurvePtr givenCurve() const;
    ReferenceMeshPtr mesh() const;
    const NurbsSurface* nurbs() const;
    const Construction* construction() const { return std::get_if<Construction>(&definition); }

    Object withFace(Face face) const;
    Object withCurve(NurbsCurve3 curve) const;

    /// The control points of a given surface or curve; empty for other objects.
    std::span<const Vec3> controlPoints() const;
    /// Requires an object that has control points, and as many as it has.
    Object withControlPoints(std::vector<Vec3> points) const;

    /// Visits each id of another object and of an edge that it holds. `block` tells how many edge
    /// ids from that one on are reserved.
    void forEachId(const std::function<void(ObjectId&)>& object,
                   const std::function<void(EdgeId&, EdgeId block)>& edge);
};

} // namespace selvage
