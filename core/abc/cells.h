#pragma once

#include "core/abc/abc_surface.h"
#include "core/shape/face.h"

namespace selvage {

/// Whether a place lies in the stripe of a side.
bool reaches(const AbcSide& side, const Vec2& uv);

/// Cuts a face on an ABC-surface into cells on each of which one formula holds (Martin & Reif,
/// Section 1.4): along the stripes' outlines and, within the stripes, along the straight level
/// sets at the ribbons' knots and along the base's knot lines. The cells keep the surface. They
/// share new edges with each other, and the parts of a trim all keep its edge, until `rejoin`.
std::vector<Face> cellsOf(const Face& face, EdgeIds& ids);

} // namespace selvage
