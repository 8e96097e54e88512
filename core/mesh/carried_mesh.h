#pragma once

#include "core/mesh/face_mesh.h"

#include <optional>

namespace selvage {

/// The triangles of `mesh` within a border of the same segments that has moved in the domain. Its
/// inner vertices follow there, and keep their old points in space. Nothing if a triangle would
/// turn over, or be crossed by a trim that bends into it.
std::optional<FaceMesh> carriedMesh(const FaceMesh& mesh, const Face& face, FaceBorder border);

} // namespace selvage
