#pragma once

#include "core/shape/face.h"

namespace selvage {

/// A trim seen as a curve in space, with the trim curve's own parameter. It refers to the face's
/// surface and curve, and must not outlive them.
class TrimPath {
public:
    TrimPath(const Face& face, const Trim& trim)
        : surface_(face.surface.get()), curve_(trim.curve.get()), range_(trim.range) {}

    const Surface& surface() const { return *surface_; }
    const Curve2& curve() const { return *curve_; }
    /// Runs with the face on its left.
    Interval range() const { return range_; }

    Vec2 uv(double t) const { return curve_->evaluate(t).value; }
    Vec3 point(double t) const { return surface_->evaluate(uv(t)).value; }
    CurveJet<3> evaluate(double t) const {
        const CurveJet<2> inDomain = curve_->evaluate(t);
        return chain(surface_->evaluate(inDomain.value), inDomain);
    }

    /// The surface's shape on the face's side of the trim, which matters along a knot line.
    /// Its normal is that of the surface, whether or not the face is flipped.
    LocalShape shape(double t) const;

    /// Where the curve has a break or crosses one of the surface's, in the order of `range`.
    std::vector<double> breaks() const;

    /// At least `fewest` + 1 parameters in the order of `range`, dense enough to follow the shape.
    std::vector<double> samples(int fewest) const;

    double roughLength() const;

    /// The locally nearest parameter to `target`, starting from `start`.
    double descend(const Vec3& target, double start) const;

private:
    const Surface* surface_;
    const Curve2* curve_;
    Interval range_;
};

/// A trim with a polyline through it, for finding globally nearest points.
class SampledPath {
public:
    explicit SampledPath(const TrimPath& path, int fewest = 16);

    const TrimPath& path() const { return path_; }
    const std::vector<Vec3>& points() const { return points_; }
    double length() const { return lengths_.back(); }
    /// Holds the whole curve, not only its samples.
    Box3 bounds() const;

    /// The parameter at a fraction of the polyline's length.
    double parameterAt(double fraction) const;
    double nearest(const Vec3& target) const;
    double distance(const Vec3& target) const {
        return (path_.point(nearest(target)) - target).norm();
    }

private:
    TrimPath path_;
    std::vector<double> parameters_;
    std::vector<Vec3> points_;
    std::vector<double> lengths_;
};

} // namespace selvage
