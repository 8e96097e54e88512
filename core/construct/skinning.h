#pragma once

#include "core/spline/row_spline.h"

namespace selvage {

// Surfaces through curves. Curves may run either way, and closed ones start anywhere. The curves
// are met exactly if they are polynomial or all alike, and otherwise within `tolerance`.

/// u runs along the sections, v through them in order. A closed loft is smooth at its seam.
NurbsSurface loft(std::vector<NurbsCurve3> sections, int degree, bool closed, double tolerance);

/// Between three or four curves that meet at their ends, in any order.
NurbsSurface coonsPatch(std::vector<NurbsCurve3> sides, double tolerance);

/// Gordon's surface through two families of curves, given in any order. Each must cross every curve
/// of the other family, and is used between the outer ones.
NurbsSurface networkSurface(const std::vector<NurbsCurve3>& curves, double tolerance);

} // namespace selvage
