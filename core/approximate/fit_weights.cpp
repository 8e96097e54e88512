#include "core/approximate/fit_weights.h"

namespace selvage {
namespace {

/// The weights under which each derivative may move the surface by its `reach` over one cell, as a
/// multiple of what the value may.
ScalarJet weightsForReach(const ScalarJet& reach, const Vec2& cellSize) {
    return {1 / square(reach.value),
            square(cellSize[U] / reach.du),
            square(cellSize[V] / reach.dv),
            square(square(cellSize[U]) / reach.duu),
            2 * square(cellSize.prod() / reach.duv),
            square(square(cellSize[V]) / reach.dvv)};
}

/// Weighs each misfit against its tolerance. `jet` gives the scale of the parameters.
ScalarJet weightsFor(const FaceTarget& target, const SurfaceJet& jet, const Vec2& cellSize) {
    const SurfaceError& tolerance = target.tolerance.inside;
    const double unit = std::min(tolerance.distance, 1e-5 * target.survey.size);
    const Vec2 lengths = cellSize.cwiseProduct(Vec2(jet.du.norm(), jet.dv.norm()));
    // The bounds keep the equations well conditioned, and the derivatives from being ignored.
    const auto slope = [&](double length) {
        return std::clamp(radians(tolerance.angle) * length / unit, 1e-4, 30.0);
    };
    const auto bend = [&](double area) {
        return std::clamp(tolerance.curvature * target.survey.largestCurvature * area / unit, 1e-4,
                          600.0);
    };
    return weightsForReach({1, slope(lengths[U]), slope(lengths[V]), bend(square(lengths[U])),
                            bend(lengths.prod()), bend(square(lengths[V]))},
                           cellSize);
}

} // namespace

JetFit::Site siteFor(const FaceTarget& target, const FacePlace& place, const SurfaceJet& jet,
                     const Vec2& cellSize) {
    const bool isSingular = target.survey.isNearSingularPoint(jet.value);
    if (place.outside) {
        // There the spline is only asked, very gently, not to bend.
        constexpr double fairing = 1e-6;
        const ScalarJet w = isSingular ? weightsForReach({1, 1, 1, 30, 30, 30}, cellSize)
                                       : weightsFor(target, jet, cellSize);
        return {place.uv, {0, 0, 0, fairing * w.duu, fairing * w.duv, fairing * w.dvv}};
    }
    // Near a singular point only position counts, and it has to hold out against the rest.
    ScalarJet weights = isSingular ? constantJet(10) : weightsFor(target, jet, cellSize);
    // On a side of the domain, no new trim can make up for a spline that falls short.
    weights.value *= sidesAt(target.domain, place.uv).any() ? 20 : 1;
    const double emphasis = place.trim != nullptr ? 4 : 1;
    const auto& [value, du, dv, duu, duv, dvv] = weights;
    return {place.uv,
            {emphasis * value, emphasis * du, emphasis * dv, emphasis * duu, emphasis * duv,
             emphasis * dvv}};
}

} // namespace selvage
