#pragma once

#include "core/mesh/mesh.h"

namespace selvage {

class Tessellation;

/// Faces are triangulated apart, so two of them, or the two sides of a seam, can each draw an edge
/// between the same shared positions. This halves such edges, so that the mesh is a manifold.
/// Positions below `sharedCount` lie on the model's edges.
void separateCoincidentEdges(Mesh& mesh, const Tessellation& tessellation, int sharedCount);

} // namespace selvage
