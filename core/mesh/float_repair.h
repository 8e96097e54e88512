#pragma once

#include "core/mesh/mesh.h"

namespace selvage {

/// Readers of STL round positions to float and merge equal ones. This shifts, by a few steps of a
/// float, the rare positions that would then merge or leave a triangle without area.
void makeSoundInFloat(Mesh& mesh);

/// Whether those steps matter beside `tolerance`, as they do far from the origin.
bool floatsAreCoarse(const Mesh& mesh, double tolerance);

} // namespace selvage
