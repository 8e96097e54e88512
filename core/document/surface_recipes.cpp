#include "core/construct/curves.h"
#include "core/construct/edge_blend.h"
#include "core/construct/rail_sweep.h"
#include "core/construct/skinning.h"
#include "core/document/recipe.h"
#include "core/spline/sweeps.h"

namespace selvage {
namespace {

/// The normal of the plane that the whole profile lies nearest to, pointing up, back or right.
Vec3 profileNormal(const Ingredients& given) {
    auto whole = given.get<Reference>("profiles");
    whole.shares = {};
    const NurbsCurve3 curve = given.curveOf(whole);
    Vec3 normal = areaVector(curve);
    for (const Vec3& point : curve.control().points) { // An S encloses no area.
        const Vec3 spanned = 1e-3 * (point - startOf(curve)).cross(endOf(curve) - startOf(curve));
        normal = spanned.norm() > normal.norm() ? spanned : normal;
    }
    if (!(normal.norm() > 1e-12 * square(sizeOf(curve)))) {
        const Vec3 line = (endOf(curve) - startOf(curve)).normalized();
        return std::abs(line.z()) < 0.9 ? Vec3::UnitZ() : Vec3::UnitY();
    }
    Eigen::Index main = 0;
    normal.cwiseAbs().maxCoeff(&main);
    return normal[main] < 0 ? -normal : normal;
}

Product buildExtrusion(const Ingredients& given) {
    const Vec3 along =
        given.all<Vec3>("along").empty() ? profileNormal(given) : given.get<Vec3>("along");
    return Product::of(
        extrude(given.curve("profiles"), given.get<double>("length") * along.normalized(), {}));
}

Product buildRevolution(const Ingredients& given) {
    const Vec3 axis = given.get<Vec3>("to") - given.get<Vec3>("from");
    const auto angle = given.get<double>("angle");
    if (!(axis.norm() > 0)) {
        fail("the two points of the axis lie at the same place");
    }
    if (angle == 0 || std::abs(angle) > 360) {
        fail("the angle is {}, but must be from -360 to 360, and not 0", angle);
    }
    Product product = Product::of(revolve(given.curve("profile"), given.get<Vec3>("from"),
                                          (angle * axis).normalized(),
                                          ArcParameter({0, radians(std::abs(angle))})));
    product.links = {{0, 1}};
    return product;
}

Product buildLoft(const Ingredients& given) {
    return Product::of(loft(given.curves("sections"), given.get<int>("degree"),
                            given.get<bool>("closed"), given.tolerance()));
}

Product buildSweep(const Ingredients& given) {
    return Product::of(sweepAlong(given.curve("profile"), given.curve("rail"),
                                  radians(given.get<double>("twist")), given.positive("scale"),
                                  given.tolerance()));
}

Product buildTwoRailSweep(const Ingredients& given) {
    return Product::of(sweepBetween(given.curve("profile"), given.curve("first"),
                                    given.curve("second"), given.get<bool>("keep-height"),
                                    given.tolerance()));
}

Product buildCoons(const Ingredients& given) {
    return Product::of(coonsPatch(given.curves("sides"), given.tolerance()));
}

Product buildNetwork(const Ingredients& given) {
    return Product::of(networkSurface(given.curves("curves"), given.tolerance()));
}

Product buildBlend(const Ingredients& given) {
    EdgeBlend blend =
        blendEdges(given.edge("from"), given.edge("to"), given.choice<Continuity>("continuity"),
                   given.positive("bulge"), given.matched);
    Product product = Product::of(std::move(blend.surface));
    product.approximate = !blend.exact || blend.tight;
    return product;
}

} // namespace

std::vector<Recipe> surfaceRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter profile{"profile", EdgeOrCurve, One, "The profile: a curve or an edge."};
    return {
        {.name = "extrude",
         .title = "Extrude",
         .menu = "Surface",
         .help = "Moves curves or edges along a line. Each smooth stretch gives a surface.",
         .parameters = {{"profiles", EdgeOrCurve, Many, "Each curve or edge."},
                        {"length", Length, Optional, "A negative one goes the other way.", "50"},
                        {"along", Direction, Optional, "By default square to the curve's plane."}},
         .build = buildExtrusion,
         .splitsAtCorners = true},
        {.name = "revolve",
         .title = "Revolve",
         .menu = "Surface",
         .help = "Turns a curve or edge about an axis. Each smooth stretch gives a surface.",
         .parameters = {profile,
                        {"from", Point, One, "A point of the axis."},
                        {"to", Point, One, "Another point of the axis."},
                        {"angle", Number, Optional, "In degrees.", "360"}},
         .build = buildRevolution,
         .splitsAtCorners = true},
        {"loft",
         "Loft",
         "Surface",
         "Passes a surface through sections. They may run either way, and closed ones start "
         "anywhere.",
         {{"sections", EdgeOrCurve, Many, "Each section, in order."},
          {"degree", Integer, Optional, "From section to section; 1 is ruled.", "3"},
          closedOption,
          toleranceOption},
         buildLoft},
        {"sweep",
         "Sweep",
         "Surface",
         "Carries a profile along a rail, without twist unless asked.",
         {profile,
          {"rail", EdgeOrCurve, One, "The rail."},
          {"twist", Number, Optional, "In degrees, over the whole rail.", "0"},
          {"scale", Number, Optional, "Of the profile at the far end.", "1"},
          toleranceOption},
         buildSweep},
        {"sweep-two",
         "Sweep on two rails",
         "Surface",
         "Carries a profile with one end on each of two rails.",
         {profile,
          {"first", EdgeOrCurve, One, "The first rail."},
          {"second", EdgeOrCurve, One, "The second rail."},
          {"keep-height", Switch, Optional, "Scales the profile in width only.", "no"},
          toleranceOption},
         buildTwoRailSweep},
        {"coons",
         "Coons patch",
         "Surface",
         "Spans three or four curves or edges that meet at their ends.",
         {{"sides", EdgeOrCurve, Many, "Each side, in any order."}, toleranceOption},
         buildCoons},
        {"network",
         "Curve network",
         "Surface",
         "Passes a surface through two families of curves that cross each other.",
         {{"curves", EdgeOrCurve, Many, "Each curve, in any order."}, toleranceOption},
         buildNetwork},
        {"blend",
         "Blend edges",
         "Surface",
         "Bridges two free edges, trimmed or natural, and meets both exactly.",
         {{"from", Edge, One, "The first edge."},
          {"to", Edge, One, "The second edge."},
          {"continuity", Continuity, Optional, "At both edges.", "g2"},
          {"bulge", Number, Optional, "How long it keeps their directions.", "1"}},
         buildBlend},
    };
}

} // namespace selvage
