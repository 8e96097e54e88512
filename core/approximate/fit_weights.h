#pragma once

#include "core/approximate/face_places.h"
#include "core/approximate/face_target.h"
#include "core/spline/jet_fit.h"

namespace selvage {

/// How much a place counts in a fit. `jet` is the face's there; outside the trims, any like it.
JetFit::Site siteFor(const FaceTarget& target, const FacePlace& place, const SurfaceJet& jet,
                     const Vec2& cellSize);

} // namespace selvage
