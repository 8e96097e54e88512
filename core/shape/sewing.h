#pragma once

#include "core/shape/face.h"

#include <span>

namespace selvage {

/// The tolerance used when none is given: 1e-4 of the faces' diagonal.
double defaultSewingTolerance(std::span<const Face> faces);

/// Like `sew`, but it splits nothing, and changes only the faces from `firstFollower` on.
void joinWholeEdges(std::span<Face> faces, int firstFollower, double tolerance,
                    std::span<const EdgeId> reserved);

/// Joins free edges that lie within `tolerance` of each other, in pairs, nearest first. Where one
/// edge runs along several, it is split at their ends. Free edges shorter than the tolerance
/// collapse. Surfaces do not change. Edges named in `reserved` are left as they are.
void sew(std::span<Face> faces, double tolerance, EdgeIds& ids,
         std::span<const EdgeId> reserved = {});

} // namespace selvage
