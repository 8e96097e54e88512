#pragma once

#include "core/shape/continuity.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

/// What a curve with few control points is to come near to.
struct CurveTarget {
    std::vector<Vec3> points;    ///< In order. The curve passes through the first and the last.
    std::vector<double> weights; ///< Below 1 for points that only guide it.
    /// Above G0, the curve leaves its ends as these jets do. Both derivatives point into it.
    Continuity ends = Continuity::G0;
    std::array<CurveJet<3>, 2> endJets{};
    bool rational = true;
};

/// Moves the control points, weights and knots of several first guesses, to make the largest
/// distance least (Lepine et al.; Wahu et al. for the reprojection). `error` judges the results.
NurbsCurve3 optimisedCurve(const CurveTarget& target, int size, int degree,
                           const std::function<double(const NurbsCurve3&)>& error);

} // namespace selvage
