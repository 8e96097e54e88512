#include "core/analysis/annotation.h"

namespace selvage {

Annotation annotationOf(std::vector<Comb> combs, double scale) {
    using enum Annotation::Role;
    Box3 bounds;
    std::vector<double> curvatures;
    for (const Comb& comb : combs) {
        for (const Comb::Tooth& tooth : comb.teeth) {
            bounds.extend(tooth.station.point);
            curvatures.push_back(std::abs(tooth.curvature));
        }
    }
    Annotation annotation;
    if (curvatures.empty()) {
        return annotation;
    }
    std::ranges::sort(curvatures);
    const double size = diagonalOf(bounds);
    // Steps of a half keep the scale still during a drag, and a cusp must not flatten the rest.
    const double typical = std::max(curvatures[curvatures.size() * 19 / 20], 0.01 / size);
    const double factor = scale * std::exp2(std::round(std::log2(0.1 * size / typical)));
    const auto tipOf = [&](const Comb::Tooth& tooth) -> Vec3 {
        const Vec3 reach = factor * tooth.station.curvature;
        return tooth.station.point - reach * std::min(1.0, scale * size / (reach.norm() + 1e-300));
    };
    for (const Comb& comb : combs) {
        Annotation::Line spine{Guide};
        Annotation::Line outline{Outline};
        for (const Comb::Tooth& tooth : comb.teeth) {
            spine.points.push_back(tooth.station.point);
            outline.points.push_back(tipOf(tooth));
            annotation.lines.push_back({Tooth, {tooth.station.point, tipOf(tooth)}});
        }
        annotation.lines.insert(annotation.lines.end(), {spine, outline});
        for (const Comb::Tooth& tooth : comb.inflections) {
            annotation.lines.push_back({Inflection, {tooth.station.point}});
        }
        for (const Comb::Tooth& tooth : comb.extrema) {
            annotation.lines.push_back({Extremum, {tipOf(tooth)}});
        }
    }
    annotation.combs = std::move(combs);
    return annotation;
}

} // namespace selvage
