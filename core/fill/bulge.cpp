#include "core/fill/bulge.h"

namespace selvage {
namespace {

/// The larger end curvature of a cubic from one point of the border to another. Its end is free
/// where the side has no tangent plane to follow.
double curvatureBetween(const BorderPoint& from, const BorderPoint& to, bool tangentThere) {
    const Vec3 chord = to.point - from.point;
    const double here = from.shape.normal.dot(chord);
    return std::abs(tangentThere ? 4 * here + 2 * to.shape.normal.dot(chord) : 3 * here) /
           chord.squaredNorm();
}

double neededCurvature(const FlatBorder& flat) {
    const double breadth = flat.outline.breadth();
    double needed = 0.05 / breadth; // Less than this looks flat.
    for (const FlatSide& side : flat.sides) {
        for (const FlatSide& other : flat.sides) {
            for (int i = 2; i < count(side.samples) && side.continuity > Continuity::G0; i += 4) {
                for (int k = 2; k < count(other.samples); k += 4) {
                    const FlatSample& from = side.samples[i];
                    const FlatSample& to = other.samples[k];
                    if ((to.uv - from.uv).norm() > breadth / 2) {
                        needed =
                            std::max(needed, curvatureBetween(from.border, to.border,
                                                              other.continuity > Continuity::G0));
                    }
                }
            }
        }
    }
    return needed;
}

/// About `wanted` places, evenly spread within the outline.
std::vector<Vec2> placesInside(const Outline& outline, int wanted) {
    const OutlineIndex index(outline);
    const Box2 box = index.bounds();
    const int trials = roundUp(wanted * std::min(100.0, box.volume() / outline.area()));
    const Vec2 step(0.7548776662466927, 0.5698402909980532); // Powers of the plastic number.
    std::vector<Vec2> places;
    for (int k = 1; k <= trials; ++k) {
        const Vec2 shares = k * step.array() - (k * step.array()).floor();
        if (const Vec2 uv = box.min() + shares.cwiseProduct(box.sizes()); index.encloses(uv)) {
            places.push_back(uv);
        }
    }
    return places;
}

} // namespace

Bulge bulgeOf(const Surface& fill, const Border& border, const FlatBorder& flat) {
    std::vector<std::pair<double, Vec3>> curvatures;
    for (const Vec2& uv : placesInside(flat.outline, 1000)) {
        const LocalShape shape = shapeAt(fill, uv);
        curvatures.emplace_back(tightness(shape), shape.point);
    }
    if (curvatures.empty()) {
        return {};
    }
    const auto peak = curvatures.begin() + count(curvatures) / 100;
    std::ranges::nth_element(curvatures, peak, std::greater(), &std::pair<double, Vec3>::first);
    Bulge bulge{.peak = peak->first, .needed = neededCurvature(flat), .place = peak->second};
    double nearest = infinity;
    forEachSample(flat, [&](int piece, const FlatSample& sample, double) {
        bulge.neighbours = std::max(bulge.neighbours, tightness(sample.border.shape));
        if (const double distance = (sample.border.point - bulge.place).norm();
            distance < nearest) {
            nearest = distance;
            bulge.side = border[piece].side();
        }
    });
    return bulge;
}

} // namespace selvage
