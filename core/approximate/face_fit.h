#pragma once

#include "core/approximate/face_comparison.h"

namespace selvage {

/// The spline over `bases` that comes nearest to the face within its trims, with its errors at the
/// places where it was fitted. Outside the trims it runs on smoothly. A plain NURBS surface is
/// interpolated instead, and so is any where the net is too large for least squares.
/// `troubles` are further places, at which earlier fits did badly.
FaceComparison fitFace(const FaceTarget& target, const std::array<Basis, 2>& bases,
                       std::span<const FacePlace> troubles);

/// The spline of `before` over `bases`, which hold all its knots, fitted anew only round the cells
/// whose excess is above `level`. The errors in the other cells are taken over.
FaceComparison mendFace(const FaceTarget& target, const FaceComparison& before, double level,
                        const std::array<Basis, 2>& bases, std::span<const FacePlace> troubles);

} // namespace selvage
