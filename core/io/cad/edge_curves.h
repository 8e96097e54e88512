#pragma once

#include "core/shape/model.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// An edge as CAD files hold it. All its curves run from 0 to 1 along the edge, in step.
struct EdgeCurves {
    NurbsCurve3 inSpace;
    std::vector<NurbsCurve2> inDomains; ///< For each use.
    double deviation = 0; ///< The farthest that a face is from the curve in space, in mm.
};

/// Requires NURBS surfaces and trims. Curves that cannot be exact are fitted within `tolerance`,
/// or within a part of the gap where the faces are further apart than that. The curve of a closed
/// edge begins and ends at `start`, the place of its first vertex.
EdgeCurves edgeCurves(const Model& model, const Edge& edge, const Vec3& start, double tolerance);

/// The stretch of a NURBS trim curve over `range`, in that direction, with a parameter from 0 to 1.
NurbsCurve2 unitStretch(const Curve2& curve, Interval range);

} // namespace selvage
