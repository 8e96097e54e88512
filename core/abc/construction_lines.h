#pragma once

#include "core/abc/abc_surface.h"

namespace selvage {

// Polylines that show what an ABC-surface is made of.

template <int Dim>
using Polylines = std::vector<std::vector<Vec<Dim>>>;

/// The base's knot lines, untrimmed.
Polylines<3> baseLines(const AbcSurface& surface);

/// Parameter lines of each ribbon, on the face's side of its border.
Polylines<3> ribbonLines(const AbcSurface& surface);

/// Where each ribbon's weight ends, in the domain and within the face.
Polylines<2> stripeOutlines(const AbcSurface& surface, const Face& face);

} // namespace selvage
