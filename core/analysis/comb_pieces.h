#pragma once

#include "core/shape/face.h"
#include "core/spline/curve.h"

#include <functional>

namespace selvage {

/// A point of a curve, free of its parameter.
struct Station {
    Vec3 point;
    Vec3 tangent;
    Vec3 curvature; ///< Toward the centre of the osculating circle.

    static Station of(const CurveJet<3>& jet);
};

/// A curve to be combed, which is smooth between its breaks.
struct CombPiece {
    std::function<Station(double)> at;
    std::vector<double> breaks;
    double length = 0; ///< Roughly.

    static CombPiece of(const std::shared_ptr<const Curve3>& curve);
};

std::vector<CombPiece> edgePieces(const FacePtr& face);

/// `lines` evenly spaced parameter lines along a direction, within the trims.
std::vector<CombPiece> isoparametricPieces(const FacePtr& face, Direction along, int lines);

/// Where a plane cuts the face. Curvatures come from the surface, by Meusnier's theorem.
std::vector<CombPiece> sectionPieces(const FacePtr& face, const Vec3& point, const Vec3& normal);

} // namespace selvage
