#pragma once

#include "core/fill/flattening.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// A fair quintic spline over a box round the flattened border that meets each side closely, in
/// position, slope and bend as far as the side's continuity asks. Inside the border it has the
/// least third derivatives if a side is G2, and otherwise the least second derivatives.
NurbsSurface fitBase(const FlatBorder& border);

} // namespace selvage
