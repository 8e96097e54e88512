#include "core/abc/sides.h"

#include "core/abc/ribbon.h"
#include "core/base/parallel.h"
#include "core/base/placed_error.h"

#include <Eigen/LU>

namespace selvage {
namespace {

/// The one Jacobian that both ribbons take at the corner where side `after` begins.
Mat32 cornerJacobian(const FlatBorder& flat, const std::vector<Reparametrisation>& kappas,
                     const Surface& base, int after) {
    const int before = flat.sides[after].previous;
    const double end = kappas[before].length();
    Mat2 inDomain;
    Mat32 inSpace;
    inDomain << kappas[before].sideAt(end).d1, kappas[after].sideAt(0).d1;
    inSpace << flat.sides[before].samples.back().border.tangent *
                   kappas[before].graphs().evaluate(end).d1.x(),
        flat.sides[after].samples.front().border.tangent *
            kappas[after].graphs().evaluate(0).d1.x();
    if (std::abs(inDomain.determinant()) > 0.1 * inDomain.colwise().norm().prod()) {
        return inSpace * inDomain.inverse();
    }

    // At a flat corner or a cusp the two sides fix one direction only; the base gives the other.
    const SurfaceJet jet = base.evaluate(kappas[after].origin());
    const Vec2 along = inDomain.col(1);
    const Vec2 across = turnedLeft(along);
    const Vec3 slope = jet.first(across);
    return (inSpace.col(1) * along.transpose() + slope * across.transpose()) / along.squaredNorm();
}

/// The paper's weights have a pole wherever q vanishes, so it must not vanish elsewhere in the
/// domain, as it does on the continuation of a side past a flat or re-entrant corner.
void requirePositiveElsewhere(const FlatBorder& flat, int index, const Reparametrisation& kappa,
                              const SideWeight& weight) {
    const std::string_view name = weightsNames[static_cast<int>(weight.kind)];
    const FlatSide& own = flat.sides[index];
    const FlatSample& corner = own.samples.front();
    const Vec2& before = flat.sides[own.previous].samples.back().inward;
    if (cross(before, corner.inward) < 0.1 && before.dot(corner.inward) > -0.99) {
        failAt(corner.border.point,
               "{} weights need convex corners between smooth, gently curved sides, and the "
               "border is flat or re-entrant",
               name);
    }
    for (const FlatSide& other : flat.sides) {
        for (int i = 1; i + 1 < count(other.samples) && &other != &own; ++i) {
            const double x = kappa.x(other.samples[i].uv).value;
            const double q = kappa.evaluate(other.samples[i].uv).q.value;
            if (q <= 0 && weight.reachesAcross(q) &&
                weight.reachesAlong(x - std::clamp(x, 0.0, kappa.length()))) {
                failAt(other.samples[i].border.point,
                       "{} weights would have a pole where the continuation of a side meets the "
                       "border",
                       name);
            }
        }
    }
}

/// How far the outline extends beyond the ends of a side's chord, and from the chord.
Vec2 extentBeside(const FlatSide& side, const Outline& outline) {
    const Vec2 axis = side.chord().normalized();
    Vec2 extent = Vec2::Zero();
    for (const Vec2& corner : outline.loops[0]) {
        const Vec2 offset = corner - side.samples.front().uv;
        const double x = axis.dot(offset);
        extent = extent.cwiseMax(
            Vec2(std::max(-x, x - side.chord().norm()), std::abs(cross(axis, offset))));
    }
    return extent;
}

} // namespace

std::vector<AbcSide> buildSides(const Blend& blend) {
    const FlatBorder& flat = *blend.flat;
    const Weights kind = blend.options.weights;
    std::vector<Reparametrisation> kappas;
    std::vector<SideWeight> weights;
    std::vector<double> reaches;
    for (int i = 0; i < count(flat.sides); ++i) {
        const FlatSide& side = flat.sides[i];
        Vec2 reach(std::min(blend.widths[i] / 2, side.chord().norm()), blend.widths[i]);

        if (kind == Weights::Plain) {
            reach = reach.cwiseMax(extentBeside(side, flat.outline));
        }
        kappas.emplace_back(side, reach.x());
        reaches.push_back(reach.y());
        // A G0 side gets order 2 as well: with order 1 the surface would have a crease along it.
        const int order = kind == Weights::Local ? 4 : side.continuity == Continuity::G2 ? 3 : 2;
        weights.push_back({kind, order, blend.widths[i], kappas[i].overhang()});
        if (kind != Weights::Local) {
            requirePositiveElsewhere(flat, i, kappas[i], weights[i]);
        }
    }

    const OutlineIndex outline(flat.outline);
    std::vector<std::optional<AbcSide>> built(flat.sides.size());
    parallelFor(count(built), [&](int i) {
        RibbonInput input{&(*blend.border)[i], &kappas[i], blend.base, reaches[i]};
        input.depth = [&](const Vec2& uv, double reach) {
            return outline.depth(blend.wrapped(uv), reach);
        };
        input.fades = blend.edition != Edition::First;
        input.roughParameters = blend.roughParameters;
        if (!blend.tensioned) {
            input.tension = tensionProfile(*blend.border, flat, i);
        }
        for (const int end : {0, 1}) {
            const int after = end == 0 ? i : flat.sides[i].next;
            if (blend.options.sharedCorners && after >= 0 && flat.sides[after].previous >= 0) {
                input.cornerSlopes[end] =
                    cornerJacobian(flat, kappas, *blend.base, after) * turnedLeft(kappas[i].axis());
            }
        }
        built[i].emplace(AbcSide{kappas[i], buildRibbon(input), weights[i]});
    });
    std::vector<AbcSide> sides;
    sides.reserve(built.size());
    for (std::optional<AbcSide>& side : built) {
        sides.push_back(std::move(*side));
    }
    return sides;
}

} // namespace selvage
