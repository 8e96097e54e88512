#include "core/construct/curves.h"
#include "core/construct/surface_curves.h"
#include "core/document/recipe.h"
#include "core/spline/composition.h"

namespace selvage {
namespace {

void addCuts(const Ingredients& given, std::string_view surface, std::span<const Cut> cuts,
             Product& product) {
    for (const Cut& cut : cuts) {
        product.onSurfaces.push_back({given.get<Reference>(surface).object, cut});
    }
}

/// Arcs that only a seam or a corner parts become one curve.
Product productOnSurface(const Ingredients& given, std::span<const Cut> cuts, double tolerance) {
    Product product;
    addCuts(given, "surface", cuts, product);
    for (const Cut& cut : cuts) {
        product.curves.push_back(curveInSpace(given.face("surface"), cut, tolerance));
    }
    product.curves = chained(std::move(product.curves), 3 * tolerance);
    return product;
}

Product buildDrawnCurve(const Ingredients& given) {
    const std::vector<Vec3> shares = given.all<Vec3>("points");
    const auto degree = given.get<int>("degree");
    const auto closed = given.get<bool>("closed");
    const bool through = given.get<bool>("through");
    const NurbsCurve3 inShares = through ? curveThroughPoints(shares, degree, closed)
                                         : curveByControlPoints({shares, {}}, degree, closed);
    requireLength(inShares);
    const FacePtr face = given.face("surface");
    const Box2 domain = face->surface->domain();
    Eigen::Matrix<double, 2, 3> linear = decltype(linear)::Zero();
    linear.diagonal() = domain.sizes();
    const std::array cuts{
        Cut{std::make_shared<NurbsCurve2>(planarImage(inShares, linear, domain.min())),
            inShares.domain()}};
    Product product = productOnSurface(given, cuts, 1e-7 * diagonalOf(roughBounds(*face)));
    for (int i = 0; !through && i + (closed ? 0 : 1) < count(shares); ++i) {
        product.links.push_back({i, (i + 1) % count(shares)});
    }
    return product;
}

Product buildProjection(const Ingredients& given) {
    const std::vector<Cut> cuts = projectOnto(*given.face("surface"), given.curve("curve"),
                                              given.get<Vec3>("along"), given.tolerance());
    if (cuts.empty()) {
        fail("'{}' misses '{}' in that direction", given.entry("curve").object.name,
             given.entry("surface").object.name);
    }
    return productOnSurface(given, cuts, given.tolerance());
}

Product buildIntersection(const Ingredients& given) {
    if (&given.entry("first") == &given.entry("second")) {
        fail("a surface cannot be intersected with itself");
    }
    Product product;
    for (const IntersectionArc& arc :
         intersect(*given.face("first"), *given.face("second"), given.tolerance())) {
        addCuts(given, "first", std::array{Cut{arc.inDomain[0], arc.range}}, product);
        addCuts(given, "second", std::array{Cut{arc.inDomain[1], arc.range}}, product);
        product.curves.push_back(arc.inSpace->part(arc.range));
    }
    if (product.curves.empty()) {
        fail("'{}' and '{}' do not meet", given.entry("first").object.name,
             given.entry("second").object.name);
    }
    product.curves = chained(std::move(product.curves), 3 * given.tolerance());
    return product;
}

Product buildDeformation(const Ingredients& given) {
    const NurbsSurface& patch = given.nurbs("patch");
    const Mat32 sides =
        (Mat32() << given.get<Vec3>("side-u"), given.get<Vec3>("side-v")).finished();
    const Eigen::Matrix<double, 2, 3> linear =
        patch.domain().sizes().asDiagonal() * pseudoInverse(sides);
    if (!linear.allFinite()) {
        fail("the two sides of the frame are parallel");
    }
    const NurbsCurve2 planar = planarImage(
        given.curve("curves"), linear, patch.domain().min() - linear * given.get<Vec3>("corner"));
    std::optional<NurbsCurve3> deformed = compose(patch, planar, planar.domain());
    if (!deformed) {
        fail("the exact curve would have a degree above {}, or no length", maxDegree);
    }
    return Product::of(std::move(*deformed));
}

} // namespace

std::vector<Recipe> surfaceCurveRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter surface{"surface", Surface, One, "The surface."};
    return {
        {.name = "curve-on",
         .title = "Draw on surface",
         .menu = "Trim",
         .help = "Draws a curve in a surface's domain. Its form in space is exact.",
         .parameters = {surface,
                        {"points", Uv, Many, "Each point, on the surface or in the Domain panel."},
                        {"degree", Integer, Optional, "In the domain.", "3"},
                        {"through", Switch, Optional,
                         "Whether it passes through the points, or has them as control points.",
                         "yes"},
                        closedOption},
         .build = buildDrawnCurve,
         .needs = Stage::Source},
        {.name = "project",
         .title = "Project",
         .menu = "Trim",
         .help = "Puts a curve on a surface, wherever it passes over it as seen along a direction.",
         .parameters = {{"curve", Curve, One, "The curve."},
                        surface,
                        {"along", Direction, Optional, "The direction.", "z"},
                        toleranceOption},
         .build = buildProjection,
         .needs = Stage::Source},
        {.name = "intersect",
         .title = "Intersect",
         .menu = "Trim",
         .help = "Makes all the curves along which two surfaces cross, on both.",
         .parameters = {{"first", Surface, One, "One surface."},
                        {"second", Surface, One, "The other surface."},
                        toleranceOption},
         .build = buildIntersection,
         .needs = Stage::Source},
        {.name = "deform",
         .title = "Deform",
         .help = "Maps curves from a flat frame onto a patch, exactly, and hides them. `cage` sets "
                 "this up.",
         .parameters = {{"curves", Curve, Many, "Each curve."},
                        {"patch", Object, One, "The patch."},
                        {"corner", Point, One, "Of the frame."},
                        {"side-u", Direction, One, "The frame's side that becomes u."},
                        {"side-v", Direction, One, "The side that becomes v."}},
         .build = buildDeformation,
         .needs = Stage::Source,
         .oneForEach = true,
         .hidesInputs = true},
    };
}

} // namespace selvage
