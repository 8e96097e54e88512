#pragma once

#include "core/shape/model.h"

namespace selvage {

/// Joins faces again after some were cut into parts. `owners` gives the face of `whole` that each
/// part is from, and a part of a trim still has that trim's edge. Each edge is split, in all its
/// uses, wherever any of them was cut, and its stretches become edges of their own.
void rejoin(const Model& whole, std::span<Face> parts, std::span<const int> owners, EdgeIds& ids);

} // namespace selvage
