#pragma once

#include "core/document/document.h"
#include "core/fit/texture_atlas.h"
#include "core/mesh/mesh.h"

namespace selvage {

/// Parts of a mesh that a file holds as one named object.
struct Body {
    std::string name;
    std::vector<int> parts;
};

/// A document's mesh with what the formats store beside the triangles.
struct LabelledMesh {
    Mesh mesh;
    std::vector<Body> bodies;
    std::vector<std::optional<Colour>> colours; ///< For each part.
    std::vector<PartTexture> texture;           ///< For each part, or none.
};

/// Meshes the faces. Joined faces, and faces of one group, make one body, so no body is cut open.
/// A document without faces gives its reference meshes instead; with neither, an Error.
LabelledMesh meshDocument(const Document& document, const MeshOptions& options, Progress& progress);

/// The colour written for a part that has none, where a format needs one.
inline constexpr Colour neutralColour{190, 190, 190};

} // namespace selvage
