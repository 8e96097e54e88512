#pragma once

#include "core/approximate/face_survey.h"
#include "core/approximate/surface_error.h"
#include "core/shape/trim_region.h"
#include "core/spline/knot_spacing.h"
#include "core/spline/nurbs_surface.h"

#include <map>

namespace selvage {

/// How far a face may depart from itself: inside, and along each of its edges.
struct FaceTolerance {
    SurfaceError inside;
    std::map<EdgeId, SurfaceError> edges;

    /// The same, but with any curvature allowed, and if asked any angle.
    FaceTolerance ignoringCurvature(bool andAngle) const;

    /// A null trim stands for the inside.
    const SurfaceError& along(const Trim* trim) const {
        const auto found = edges.find(trim != nullptr ? trim->edge : noEdge);
        return found != edges.end() ? found->second : inside;
    }
};

/// A face that a spline is to stand for. The spline needs the face's shape, but only roughly its
/// parameters, since the trims are laid on it anew.
struct FaceTarget {
    FaceTarget(const Face& face, const FaceSurvey& survey, FaceTolerance tolerance);

    const Face& face;
    const FaceSurvey& survey;
    FaceTolerance tolerance;
    TrimRegion region;
    Box2 used; ///< Round the trims.
    /// Of the spline. It ends on a trim that runs along a side of `used`, such as a seam, a pole or
    /// a natural edge. Elsewhere it leaves the trims some room.
    Box2 domain;
    /// Where the spline under the surface is not C2.
    std::array<KnotSpacing::Kinks, 2> kinks;

    Interval range(Direction d) const { return {domain.min()[d], domain.max()[d]}; }
    /// The surface, if it is a plain NURBS.
    const NurbsSurface* nurbs() const {
        return dynamic_cast<const NurbsSurface*>(face.surface.get());
    }
    /// The part of the domain round `uv` that has no kinks, on the side that `jetAt` takes.
    Box2 smoothPartAt(const Vec2& uv) const;

    /// Whether the domain ends on this trim.
    bool endsOn(const Trim& trim) const;
    SurfaceJet jetAt(const Vec2& uv) const;
    /// A point of the face to reckon from: far from it, round-off would ripple a flat face.
    Vec3 origin() const;
    /// Whether the normal and the curvature are compared there.
    bool hasShape(const SurfaceJet& jet) const;
};

/// For u and for v, whether `uv` lies at an end of the box's range.
Eigen::Array2<bool> sidesAt(const Box2& box, const Vec2& uv);

/// A point of a surface.
struct Foot {
    Vec2 uv;
    SurfaceJet jet;
};

/// The point of `surface` within `limits` that is nearest to `point`, which must be close to the
/// one at `start`. From a side of the domain, the search keeps to that side.
Foot footOn(const Surface& surface, const Vec3& point, const Vec2& start, const Box2& limits);

/// The spline under an ABC-surface, the surface itself if it is one, or null.
const NurbsSurface* splineUnder(const Surface& surface);

} // namespace selvage
