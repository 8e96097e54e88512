#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

struct EvoluteSurface {
    NurbsSurface surface;
    double untunedScore; ///< With the evolutes blended linearly.
    double score;
};

/// The surface swept by a planar profile whose evolute changes smoothly from that of the first
/// given one to that of the second, as its ends follow two rails. The change is tuned for the
/// smoothest highlight lines (Higashi, Harada & Kuroda). The curves may run either way.
/// Throws an Error for profiles that are not planar and convex.
EvoluteSurface surfaceThroughEvolutes(std::array<NurbsCurve3, 2> profiles,
                                      std::array<NurbsCurve3, 2> rails, double tolerance);

} // namespace selvage
