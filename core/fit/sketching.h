#pragma once

#include "core/fit/fitted_curves.h"

namespace selvage {

/// A cubic spline with few knots near noisy points, which has only those inflections that the
/// points cannot do without (Morandi et al.). The tolerance is by default taken from their noise.
/// The line between them is their polygon.
FittedCurve curveAmongPoints(std::span<const Vec3> points, std::optional<double> within,
                             bool closed);

} // namespace selvage
