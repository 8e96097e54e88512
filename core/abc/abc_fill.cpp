#include "core/abc/abc_fill.h"

#include "core/abc/abc_surface.h"
#include "core/abc/ribbon.h"
#include "core/fill/base_fit.h"

#include <Eigen/LU>

namespace selvage {
namespace {

/// Of the hole's breadth.
constexpr double stripeWidth = 0.5;

/// The one Jacobian that both ribbons take at the corner where side `after` begins.
Mat32 cornerJacobian(const FlatBorder& flat, const std::vector<Reparametrisation>& kappas,
                     const Surface& base, int after) {
    const int before = (after + count(kappas) - 1) % count(kappas);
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
    Vec3 slope = jet.first(across);
    const bool beforeLeads = flat.sides[before].continuity > flat.sides[after].continuity;
    const FlatSide& leader = flat.sides[beforeLeads ? before : after];
    if (leader.continuity >= Continuity::G1) {
        const Vec3& normal =
            (beforeLeads ? leader.samples.back() : leader.samples.front()).border.shape.normal;
        slope -= normal.dot(slope) * normal;
    }
    return (inSpace.col(1) * along.transpose() + slope * across.transpose()) / along.squaredNorm();
}

AbcSurface blend(const Border& border, const FlatBorder& flat) {
    NurbsSurface base = fitBase(flat);
    const double width = stripeWidth * flat.breadth();
    std::vector<Reparametrisation> kappas;
    kappas.reserve(flat.sides.size());
    for (const FlatSide& side : flat.sides) {
        kappas.emplace_back(side, std::min(width * 0.5, side.chord().norm()));
    }
    std::vector<AbcSide> sides;
    for (int i = 0; i < count(border); ++i) {
        const Vec2 across = turnedLeft(kappas[i].axis());
        const std::array<Vec3, 2> slopes{
            cornerJacobian(flat, kappas, base, i) * across,
            cornerJacobian(flat, kappas, base, (i + 1) % count(border)) * across};
        sides.push_back({kappas[i], buildRibbon({&border[i], &kappas[i], &base, &flat.outline,
                                                 width, slopes})});
    }
    return {std::move(base), std::move(sides)};
}

/// A place where the surface turns over, looked for along rays from the border across the domain.
std::optional<Vec3> findFold(const AbcSurface& surface, const FlatBorder& flat) {
    const double breadth = flat.breadth();
    for (const FlatSide& side : flat.sides) {
        for (int i = 2; i + 1 < count(side.samples); i += 4) {
            const FlatSample& start = side.samples[i];
            Vec3 previous =
                start.border.tangent.cross(surface.evaluate(start.uv).first(start.inward));
            if (side.continuity >= Continuity::G1 &&
                !(previous.dot(start.border.shape.normal) > 0)) {
                return start.border.point;
            }
            for (const double depth : {0.05, 0.12, 0.2, 0.3, 0.4, 0.55, 0.7, 0.85, 1.0}) {
                const Vec2 uv = start.uv + depth * breadth * start.inward;
                if (!encloses(flat.outline, uv)) {
                    break;
                }
                const SurfaceJet jet = surface.evaluate(uv);
                const Vec3 normal = jet.du.cross(jet.dv);
                if (!(normal.dot(previous) > 0)) {
                    return jet.value;
                }
                previous = normal;
            }
        }
    }
    return std::nullopt;
}

/// The sides that belong to one neighbour, end to end as one curve.
NurbsCurve2 joinedSides(std::span<const AbcSide> sides) {
    const int degree = sides.front().kappa.side().basis().degree();
    std::vector<double> knots(degree + 1, 0.0);
    ControlPoints<2> control{{sides.front().kappa.origin()}, {}};
    for (const AbcSide& side : sides) {
        const NurbsCurve2 curve = side.kappa.side();
        const double offset = knots.back();
        for (const double knot :
             std::span(curve.basis().knots()).subspan(degree + 1, curve.basis().size() - 1)) {
            knots.push_back(offset + knot);
        }
        control.points.insert(control.points.end(), curve.control().points.begin() + 1,
                              curve.control().points.end());
    }
    knots.push_back(knots.back());
    return {Basis(degree, std::move(knots)), std::move(control)};
}

Face faceOf(std::shared_ptr<const AbcSurface> surface, const Border& border,
            std::span<const Neighbour> neighbours) {
    Loop loop;
    std::span<const AbcSide> rest = surface->sides();
    for (int i = 0; i < count(neighbours); ++i) {
        const auto pieces = std::ranges::count(border, i, &BorderPiece::neighbour);
        const auto curve = std::make_shared<NurbsCurve2>(joinedSides(rest.first(pieces)));
        rest = rest.subspan(pieces);
        const Trim& shared = neighbours[i].trim;
        loop.push_back(
            {curve, curve->domain(), shared.edge, shared.reversed != neighbours[i].againstTrim});
    }
    return {std::move(surface), {std::move(loop)}};
}

} // namespace

Face abcFill(std::span<const Neighbour> neighbours) {
    // A projection gives the fairest surface while the hole is shallow, and is the last resort
    // where it is steep. Unrolling bends each side, which therefore must not be too long.
    enum class Layout : int { Shallow, Unrolled, Steep };
    std::optional<Vec3> fold;
    for (const Layout layout : {Layout::Shallow, Layout::Unrolled, Layout::Steep}) {
        const Border border = cutBorder(neighbours, layout == Layout::Unrolled ? 0.35 : 1);
        const std::optional<FlatBorder> flat =
            layout == Layout::Unrolled
                ? unrollBorder(border)
                : projectBorder(border, radians(layout == Layout::Shallow ? 60 : 85));
        if (!flat) {
            continue;
        }
        auto surface = std::make_shared<const AbcSurface>(blend(border, *flat));
        fold = findFold(*surface, *flat);
        if (!fold) {
            return faceOf(std::move(surface), border, neighbours);
        }
    }
    if (fold) {
        fail("the surface would fold near {:.6g},{:.6g},{:.6g}", fold->x(), fold->y(), fold->z());
    }
    fail("the border cannot be laid out flat without crossing itself, so no surface spans it");
}

} // namespace selvage
