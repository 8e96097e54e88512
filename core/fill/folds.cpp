#include "core/fill/folds.h"

#include "core/base/parallel.h"
#include "core/base/placed_error.h"

namespace selvage {
namespace {

std::optional<Vec3> foldAlongRay(const Surface& surface, const Outline& outline,
                                 const FlatSample& start, Continuity continuity, double width,
                                 double depth) {
    Vec3 previous = start.border.tangent.cross(surface.evaluate(start.uv).first(start.inward));
    if (continuity >= Continuity::G1 && !(previous.dot(start.border.shape.normal) > 0)) {
        return start.border.point;
    }
    for (double distance = 0.1 * std::min(width, depth); distance < 1.1 * depth;
         distance += distance < width ? 0.2 * std::min(width, depth) : 0.15 * depth) {
        const Vec2 uv = start.uv + distance * start.inward;
        if (!outline.encloses(uv)) {
            break;
        }
        const SurfaceJet jet = surface.evaluate(uv);
        const Vec3 normal = jet.du.cross(jet.dv);
        if (!(normal.dot(previous) > 0)) {
            return jet.value;
        }
        previous = normal;
    }
    return std::nullopt;
}

} // namespace

void requireUnfolded(const Surface& surface, const FlatBorder& flat, std::span<const double> widths,
                     double depth) {
    std::vector<std::optional<Vec3>> folds(flat.sides.size());
    parallelFor(count(folds), [&](int index) {
        const FlatSide& side = flat.sides[index];
        for (int i = 2; i + 1 < count(side.samples) && !folds[index]; i += 4) {
            folds[index] = foldAlongRay(surface, flat.outline, side.samples[i], side.continuity,
                                        widths[index], depth);
        }
    });
    for (const std::optional<Vec3>& fold : folds) {
        if (fold) {
            failAt(*fold, "the surface would fold");
        }
    }
}

} // namespace selvage
