#pragma once

#include "core/approximate/face_target.h"
#include "core/shape/model.h"

#include <optional>

namespace selvage {

/// For each face of a model, its errors as written; empty while it waits to be approximated.
using SettledErrors = std::vector<std::optional<SurfaceError>>;

/// The most that a face takes of an edge's tolerance before its neighbour is settled.
inline constexpr double largestShare = 0.85;

/// Shares `tolerance` out along the edges of a face, so that each join keeps the whole of it. The
/// face may use what a settled neighbour has left, and `share` of it beside any other.
FaceTolerance toleranceOf(const Model& model, int face, const SettledErrors& settled,
                          const SurfaceError& tolerance, double share);

} // namespace selvage
