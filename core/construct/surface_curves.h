#pragma once

#include "core/shape/arrangement.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// The curve under the map x -> offset + linear x.
NurbsCurve2 planarImage(const NurbsCurve3& curve, const Eigen::Matrix<double, 2, 3>& linear,
                        const Vec2& offset);

/// A curve of the domain in space: exact by composition, or within `tolerance` where the surface is
/// no NURBS or the degree would be too high.
NurbsCurve3 curveInSpace(const FacePtr& face, const Cut& cut, double tolerance);

/// Where the curve, moved either way along `direction`, passes through the face.
std::vector<Cut> projectOnto(const Face& face, const NurbsCurve3& curve, const Vec3& direction,
                             double tolerance);

} // namespace selvage
