#pragma once

#include "core/fill/grid_fit.h"

namespace selvage {

/// Moves the solution of a fit with the least third derivatives toward the surface whose curvature
/// varies least. That does not depend on the layout, and is a sphere or a cylinder where the border
/// lies on one. It ends when a round gains little, and never gives a surface that is less fair.
GridSpline evenlyBent(const GridFit& fit, GridSpline spline);

} // namespace selvage
