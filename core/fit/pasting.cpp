#include "core/fit/pasting.h"

#include "core/base/placed_error.h"
#include "core/base/search.h"
#include "core/construct/patch_border.h"
#include "core/construct/surface_curves.h"
#include "core/shape/model.h"
#include "core/spline/greville_fit.h"
#include "core/spline/refinement.h"

namespace selvage {
namespace {

/// Space over the detail's plane, bent onto the base.
class Displacement {
public:
    Displacement(std::span<const Vec3> border, const Face& detail, const Face& base,
                 const Pasting& pasting)
        : base_(&base), scale_(pasting.scale), origin_(base.surface->atShares(pasting.at)) {
        const std::optional<Vec3> plane = planeNormalOf(border, 1e-6);
        if (!plane) {
            fail("the border of a detail must lie in a plane");
        }
        const double facing = plane->dot(detail.shapeAt(trimBounds(detail).center()).normal);
        up_ = facing < 0 ? Vec3(-*plane) : *plane;
        const Mat32 axes = frameAround(up_).leftCols<2>();
        Box2 box;
        for (const Vec3& point : border) {
            box.extend(Vec2(axes.transpose() * (point - border[0])));
        }
        middle_ = border[0] + axes * box.center();
        rim_ = middle_ + box.sizes().x() / 2 * axes.col(0);

        const SurfaceJet jet = base.surface->evaluate(origin_);
        if (!isRegular(jet)) {
            failAt(jet.value, "the base has no tangent plane to paste on");
        }
        const Vec3 normal = base.shapeAt(origin_).normal;
        const Vec3 x = Eigen::AngleAxisd(pasting.turn, normal) * jet.du.normalized();
        toDomain_ = scale_ * pseudoInverse(jacobianOf(jet)) *
                    (Mat32() << x, normal.cross(x)).finished() * axes.transpose();
    }

    Vec2 under(const Vec3& point) const { return origin_ + toDomain_ * (point - middle_); }
    NurbsCurve2 under(const NurbsCurve3& curve) const {
        return planarImage(curve, toDomain_, under(Vec3::Zero()));
    }
    Vec3 operator()(const Vec3& point) const {
        const LocalShape shape = base_->shapeAt(under(point));
        return shape.point + scale_ * up_.dot(point - middle_) * shape.normal;
    }
    Vec3 centre() const { return (*this)(middle_); }
    Vec3 rim() const { return (*this)(rim_); }

private:
    const Face* base_;
    double scale_;
    Vec2 origin_;
    Vec3 up_;
    Vec3 middle_;
    Vec3 rim_;
    Eigen::Matrix<double, 2, 3> toDomain_;
};

NurbsSurface interpolated(const NurbsSurface& detail, const Displacement& displaced,
                          int refinements) {
    const auto finer = [&](Direction d) {
        const Basis& basis = detail.basis(d);
        std::vector<double> added = subdivided(basis.breaks(), 1 << refinements);
        std::erase_if(added,
                      [&](double t) { return std::ranges::binary_search(basis.breaks(), t); });
        const Basis raised =
            refinedBasis(basis, basis.domain(), {}, std::max(0, 3 - basis.degree()));
        return refinedBasis(raised, basis.domain(), added);
    };
    const std::array bases{finer(U), finer(V)};
    const GrevilleInterpolator alongU(bases[U]);
    const GrevilleInterpolator alongV(bases[V]);
    std::vector<Vec4> values;
    for (const double u : alongU.nodes()) {
        for (const double v : alongV.nodes()) {
            values.emplace_back(detail.weightAt({u, v}) *
                                displaced(detail.evaluate({u, v}).value).homogeneous());
        }
    }
    interpolateGrid(alongU, alongV, values);
    return {bases[U], bases[V],
            ControlPoints<3>::fromHomogeneous(values, detail.control().rational())};
}

} // namespace

PastedDetail pasted(const Face& detail, const Face& base, const Pasting& pasting, int refinements) {
    const auto* nurbs = dynamic_cast<const NurbsSurface*>(detail.surface.get());
    if (nurbs == nullptr || refinements < 0 || refinements > 5) {
        fail("a detail must be an ordinary surface, and can be refined up to 5 times");
    }
    const Model own({std::make_shared<const Face>(detail)});
    std::vector<EdgeCurve> edges;
    std::vector<Vec3> border;
    for (const Edge& edge : own.edges()) {
        if (edge.free()) {
            edges.emplace_back(own.faces()[0], own.trim(edge.uses[0]));
            for (const double t : edges.back().path().samples(16)) {
                border.push_back(edges.back().evaluate(t).value);
            }
        }
    }
    if (border.empty()) {
        fail("a detail needs a border to stand on");
    }
    const Displacement displaced(border, detail, base, pasting);
    for (const Vec3& point : border) {
        if (!base.surface->domain().contains(displaced.under(point))) {
            failAt(displaced.centre(),
                   "the detail would reach over the border or the seam of its base");
        }
    }
    PastedDetail result{
        {std::make_shared<const NurbsSurface>(interpolated(*nurbs, displaced, refinements)),
         detail.loops, detail.flipped},
        {},
        0,
        0,
        displaced.centre(),
        displaced.rim()};
    const double step = 1e-5 * diagonalOf(boundsOf(border));
    for (const EdgeCurve& edge : edges) {
        const auto outline =
            std::make_shared<const NurbsCurve2>(displaced.under(edge.asNurbs(1e-2 * step)));
        result.outline.push_back({outline, outline->domain()});
        const TrimPath made(result.face, edge.trim());
        const auto gap = [&](double t) {
            return (made.point(t) - displaced(edge.evaluate(t).value)).norm();
        };
        const auto lean = [&](double t) {
            const SurfaceJet jet = detail.surface->evaluate(made.uv(t));
            const auto along = [&](const Vec3& way) -> Vec3 {
                return displaced(jet.value + step * way.normalized()) -
                       displaced(jet.value - step * way.normalized());
            };
            return degrees(angleBetween(made.shape(t).normal, along(jet.du).cross(along(jet.dv))));
        };
        result.gap = std::max(result.gap, largestAlong(gap, made.samples(32)).first);
        result.angle = std::max(result.angle, largestAlong(lean, made.samples(32)).first);
    }
    return result;
}

} // namespace selvage
