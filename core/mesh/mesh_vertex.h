#pragma once

#include "core/mesh/mesh_options.h"
#include "core/spline/surface.h"

namespace selvage {

/// A symmetric form on the domain in which the ideal triangle is equilateral with unit sides.
struct Metric {
    double uu = 0;
    double uv = 0;
    double vv = 0;

    Vec2 times(const Vec2& d) const { return {uu * d.x() + uv * d.y(), uv * d.x() + vv * d.y()}; }
    double squaredLength(const Vec2& d) const { return d.dot(times(d)); }
    double determinant() const { return uu * vv - uv * uv; }
    Metric operator+(const Metric& other) const {
        return {uu + other.uu, uv + other.uv, vv + other.vv};
    }
    Metric operator*(double factor) const { return {factor * uu, factor * uv, factor * vv}; }
};

struct MeshVertex {
    Vec2 uv;
    Vec3 point; ///< On this face's own surface, even where an edge's leader lies elsewhere.
    Vec3 normal;
    Metric metric;
    /// The place in units within which the surface has room for no more than one bend.
    Eigen::Vector2f detail;
    int pole = -1; ///< Index of the collapsed trim that the vertex lies on.
};

/// Evaluates vertices on one surface.
class VertexMaker {
public:
    /// `faceSize` limits how far triangles stretch along a flat direction.
    VertexMaker(const Surface& surface, const MeshOptions& options, double faceSize);

    MeshVertex at(const Vec2& uv) const;

private:
    Metric metricOf(const SurfaceJet& jet, const Metric& bending, double mean,
                    double gaussian) const;

    const Surface* surface_;
    bool isotropic_;
    double perDistance_;
    double perAngle_;
    double ceilingByAngle_;
    double floor_;
};

} // namespace selvage
