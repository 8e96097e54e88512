#pragma once

#include "core/document/document.h"

#include <TopoDS_Face.hxx>

namespace selvage {

struct LabelledFace {
    TopoDS_Face face;
    std::string name; ///< Empty for a facet of a mesh.
    std::optional<Colour> colour;
};

/// A solid, an open shell or an edge.
struct OccBody {
    TopoDS_Shape shape;
    std::string name;
    std::optional<Colour> colour; ///< Set where all of it has one.
    std::vector<LabelledFace> faces;
    bool isObject = false; ///< Whether it is a curve or from a mesh, and so named on its own.
};

/// One level of the objects' group paths.
struct OccGroup {
    std::string name;
    std::vector<OccBody> bodies;
    std::vector<OccGroup> children;

    int solidCount() const;
};

/// A document from `prepareForCad` as bodies, each in the group of its first face. A closed shell
/// is a solid, or the cavity of one where it lies inside that and faces inward. Several faces
/// without a group make a body called `name`.
OccGroup occBodies(const Document& document, const std::string& name, double edgeTolerance);

} // namespace selvage
