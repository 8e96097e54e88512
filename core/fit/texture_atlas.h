#pragma once

#include "core/mesh/mesh.h"

namespace selvage {

/// For each triangle of a part, the places of its corners in the texture.
using PartTexture = std::vector<std::array<Eigen::Vector2f, 3>>;

/// Flattens each part, in several charts where one would not do, and packs all at one scale into
/// the unit square.
std::vector<PartTexture> textureAtlas(const Mesh& mesh, Progress& progress);

} // namespace selvage
