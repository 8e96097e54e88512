#pragma once

#include "core/shape/continuity.h"
#include "core/shape/trim_path.h"
#include "core/spline/nurbs_curve.h"

#include <optional>

namespace selvage {

/// A side that asks for position only leaves its ribbon free, with this many points to drag.
inline constexpr int freeRibbonPoints = 4;

/// Of a border's length: sides that end farther apart than this leave it open.
inline constexpr double widestCornerGap = 0.005;

inline constexpr double leastTension = 0.2;
inline constexpr double mostTension = 5;

/// How a surface meets one neighbour.
struct SideStyle {
    Continuity continuity = Continuity::G2;
    std::optional<double> width; ///< Of the blend, in mm; by default it suits the surface's size.
    double tension = 1;          ///< Above 1, the surface keeps the neighbour's direction longer.
    std::vector<Vec3> ribbon;    ///< How far a free ribbon's points have been dragged, if at all.

    bool operator==(const SideStyle&) const = default;
};

/// What a side follows: a trim of a face, or a stretch of a plain curve.
struct Neighbour {
    FacePtr face;
    Trim trim;               ///< Of a plain curve, it holds only the range and the edge.
    bool againstTrim = true; ///< Whether the way round the hole opposes the trim.
    SideStyle style;
    int loop = 0; ///< 0 for the outer loop.
    std::shared_ptr<const NurbsCurve3> curve;

    Interval wayRound() const { return againstTrim ? trim.range.reversed() : trim.range; }
    /// The new face's trim along this neighbour.
    Trim sharedTrim(std::shared_ptr<const Curve2> inDomain) const {
        const Interval range = inDomain->domain();
        return {std::move(inDomain), range, trim.edge, trim.reversed != againstTrim};
    }
};

/// A neighbour's edge in space. Along a trim of a NURBS it is their exact composition.
class NeighbourPath {
public:
    explicit NeighbourPath(Neighbour neighbour);

    const Neighbour& neighbour() const { return neighbour_; }
    /// A plain curve has no tangent plane to follow, whatever its style says.
    Continuity continuity() const { return onFace_ ? neighbour_.style.continuity : Continuity::G0; }

    CurveJet<3> evaluate(double t) const {
        return inSpace_ ? inSpace_->evaluate(t) : onFace_->evaluate(t);
    }
    Vec3 point(double t) const { return evaluate(t).value; }
    /// As exact beside a knot line as elsewhere, which a composition's short span is not.
    Vec3 tangent(double t) const { return onFace_ ? onFace_->evaluate(t).d1 : evaluate(t).d1; }
    /// Turned so that the hole lies to the left. A plain curve has a zero normal.
    LocalShape shape(double t) const;

    /// Ascending parameters between which all of these are analytic.
    const std::vector<double>& breaks() const { return breaks_; }
    /// At least `fewest` + 1 parameters on the way round, dense enough to follow the shape.
    std::vector<double> samples(int fewest) const;
    double roughLength() const;
    /// The parameter of the point nearest to `target`.
    double nearest(const Vec3& target) const;

private:
    Neighbour neighbour_;
    std::optional<TrimPath> onFace_;
    std::shared_ptr<const NurbsCurve3> inSpace_;
    std::vector<double> breaks_;
};

} // namespace selvage
