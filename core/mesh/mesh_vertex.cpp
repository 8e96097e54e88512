#include "core/mesh/mesh_vertex.h"

#include "core/spline/curve.h"
#include "core/spline/local_shape.h"

namespace selvage {
namespace {

Metric firstForm(const SurfaceJet& jet) {
    return {jet.du.squaredNorm(), jet.du.dot(jet.dv), jet.dv.squaredNorm()};
}

float detailAlong(const Surface& surface, Direction direction, double t) {
    const std::vector<double>& breaks = surface.breaks(direction);
    const int span = spanAt(breaks, t);
    const int degree = surface.degree(direction);
    const double perSpan = degree == 1 && breaks.size() > 2 ? 1 : (degree - 1) / 2.0;
    return static_cast<float>(perSpan *
                              (span + Interval{breaks[span], breaks[span + 1]}.fraction(t)));
}

} // namespace

// An equilateral triangle with sides s sags by k s^2 / 6 on a sphere of curvature k.
VertexMaker::VertexMaker(const Surface& surface, const MeshOptions& options, double faceSize)
    : surface_(&surface), isotropic_(options.wellShaped), perDistance_(1 / (6 * options.distance)),
      perAngle_(1 / square(0.9 * radians(options.angle))),
      ceilingByAngle_(std::isinf(faceSize) ? infinity
                                           : 1 / square(options.shortestForAngle(faceSize))),
      floor_(1 / square(std::min(0.85 * options.longestEdge, 4 * faceSize))) {}

Metric VertexMaker::metricOf(const SurfaceJet& jet, const Metric& bending, double mean,
                             double gaussian) const {
    // All these forms share the principal directions, so the metric is a blend of any two of them
    // with the right value along each.
    const double spread = std::sqrt(std::max(0.0, square(mean) - gaussian));
    const auto wanted = [&](double k) {
        const double byDistance = std::min(std::abs(k) * perDistance_, square(12 * perDistance_));
        return std::max({byDistance, std::min(k * k * perAngle_, ceilingByAngle_), floor_});
    };
    const double high = wanted(mean + spread);
    const double low = wanted(mean - spread);
    if (isotropic_ || spread <= 1e-6 * std::abs(mean)) {
        return firstForm(jet) * std::max(high, low);
    }
    const double slope = (high - low) / (2 * spread);
    return bending * slope + firstForm(jet) * ((high + low) / 2 * (1 + 1e-9) - slope * mean);
}

MeshVertex VertexMaker::at(const Vec2& uv) const {
    const SurfaceJet jet = surface_->evaluate(uv);
    MeshVertex vertex{
        .uv = uv,
        .point = jet.value,
        .detail = {detailAlong(*surface_, U, uv.x()), detailAlong(*surface_, V, uv.y())}};
    if (isRegular(jet)) {
        const Vec3 area = jet.du.cross(jet.dv);
        const double inverse = 1 / area.squaredNorm();
        vertex.normal = area * std::sqrt(inverse);
        const Metric first = firstForm(jet);
        const Metric second{vertex.normal.dot(jet.duu), vertex.normal.dot(jet.duv),
                            vertex.normal.dot(jet.dvv)};
        const double mean =
            (first.uu * second.vv + first.vv * second.uu - 2 * first.uv * second.uv) * inverse / 2;
        vertex.metric = metricOf(jet, second, mean, second.determinant() * inverse);
    } else {
        const LocalShape shape = shapeAt(*surface_, uv);
        vertex.normal = shape.normal;
        const Metric second{jet.du.dot(shape.curvature * jet.du),
                            jet.du.dot(shape.curvature * jet.dv),
                            jet.dv.dot(shape.curvature * jet.dv)};
        vertex.metric = metricOf(jet, second, shape.mean(), shape.gaussian());
    }
    return vertex;
}

} // namespace selvage
