#include "core/spline/extended_surface.h"

#include "core/spline/curve.h"

namespace selvage {

ExtendedSurface::ExtendedSurface(const Surface& surface) : surface_(&surface) {
    for (const Direction d : {U, V}) {
        double gap = 0;
        double size = 0;
        for (const double across : subdivided(surface.breaks(otherThan(d)), 3)) {
            const auto pointAt = [&](double fraction) {
                const double along = surface.range(d).at(fraction);
                return surface.evaluate(d == U ? Vec2(along, across) : Vec2(across, along)).value;
            };
            gap = std::max(gap, (pointAt(1) - pointAt(0)).norm());
            size = std::max(size, (pointAt(0.5) - pointAt(0)).norm());
        }
        closed_[d] = gap < 1e-7 * size;
    }
}

Vec2 ExtendedSurface::wrapped(Vec2 uv) const {
    for (const Direction d : {U, V}) {
        if (closed_[d] && range(d).clamp(uv[d]) != uv[d]) {
            uv[d] -= range(d).length() * std::floor(range(d).fraction(uv[d]));
        }
    }
    return uv;
}

SurfaceJet ExtendedSurface::evaluate(const Vec2& uv) const {
    const Vec2 place = wrapped(uv);
    const Vec2 inside(range(U).clamp(place.x()), range(V).clamp(place.y()));
    const Vec2 step = place - inside;
    SurfaceJet jet = surface_->evaluate(inside);
    jet.value += jet.first(step) + jet.second(step, step) / 2;
    jet.du += jet.second(step, Vec2::UnitX());
    jet.dv += jet.second(step, Vec2::UnitY());
    return jet;
}

} // namespace selvage
