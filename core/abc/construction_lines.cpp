#include "core/abc/construction_lines.h"

#include "core/shape/trim_region.h"

namespace selvage {
namespace {

void addParameterLines(const Surface& surface, const std::array<std::vector<double>, 2>& lines,
                       Polylines<3>& polylines) {
    for (const Direction d : {U, V}) {
        const std::vector<double>& others = lines[1 - d];
        for (const double held : lines[d]) {
            std::vector<Vec3>& line = polylines.emplace_back();
            for (const double t : subdivided(others, roundUp(ratio(32, count(others))))) {
                line.push_back(surface.evaluate(d == U ? Vec2(held, t) : Vec2(t, held)).value);
            }
        }
    }
}

} // namespace

Polylines<3> baseLines(const AbcSurface& surface) {
    Polylines<3> lines;
    addParameterLines(surface.base(), {surface.breaks(U), surface.breaks(V)}, lines);
    return lines;
}

Polylines<3> ribbonLines(const AbcSurface& surface) {
    Polylines<3> lines;
    for (const AbcSide& side : surface.sides()) {
        addParameterLines(side.ribbon,
                          {subdivided({0, 1}, 6), subdivided({0, 0.6 * side.weight.width}, 2)},
                          lines);
    }
    return lines;
}

Polylines<2> stripeOutlines(const AbcSurface& surface, const Face& face) {
    const TrimRegion region(face);
    Polylines<2> lines;
    for (const AbcSide& side : surface.sides()) {
        const double width = side.weight.width;
        const Interval along{-side.weight.overhang, side.kappa.length() + side.weight.overhang};
        const std::array<Vec2, 5> corners{Vec2(along.from, -width), Vec2(along.from, width),
                                          Vec2(along.to, width), Vec2(along.to, -width),
                                          Vec2(along.from, -width)};
        constexpr int steps = 32;
        bool within = false;
        for (int i = 0; i < 4 * steps && side.weight.kind != Weights::Plain; ++i) {
            const Vec2& corner = corners[i / steps];
            const Vec2 at = corner + ratio(i % steps, steps) * (corners[i / steps + 1] - corner);
            const Vec2 uv =
                side.kappa.sideAt(at.x()).value + at.y() * turnedLeft(side.kappa.axis());
            const bool wasWithin = std::exchange(within, region.contains(uv));
            if (within) {
                (wasWithin ? lines.back() : lines.emplace_back()).push_back(uv);
            }
        }
    }
    return lines;
}

} // namespace selvage
