#pragma once

#include "core/shape/face.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

using Motion = Eigen::Affine3d;

NurbsCurve3 placed(const NurbsCurve3& curve, const Motion& motion);
/// With the same trims. A mirror image keeps its normal on the corresponding side.
Face placed(Face face, const Motion& motion);

} // namespace selvage
