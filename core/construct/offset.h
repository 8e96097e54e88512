#pragma once

#include "core/construct/patch_border.h"

namespace selvage {

/// The surface at `distance` along the face's normal, within `tolerance` and with the same
/// parameters, so that the trims still fit. Planes, quadrics and tori come out exact.
/// Throws a PlacedError where the distance passes a centre of curvature.
NurbsSurface offsetSurface(const Face& face, double distance, double tolerance);

/// The strip between an edge and its offset.
NurbsSurface offsetWall(const EdgeCurve& edge, double distance, double tolerance);

} // namespace selvage
