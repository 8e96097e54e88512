#include "core/document/recipe.h"
#include "core/spline/sweeps.h"

namespace selvage {
namespace {

Product turnedRound(const NurbsCurve3& profile, const Vec3& origin, const Vec3& axis) {
    return Product::of(revolve(profile, origin, axis.normalized(), ArcParameter({0, 2 * pi})));
}

Product buildPlane(const Ingredients& given) {
    const auto corner = given.get<Vec3>("corner");
    const Vec3 diagonal = given.get<Vec3>("opposite") - corner;
    const Vec3 x = axisAcross(given.get<Vec3>("normal"));
    const Vec3 y = given.get<Vec3>("normal").normalized().cross(x);
    const Vec3 start =
        corner + std::min(0.0, diagonal.dot(x)) * x + std::min(0.0, diagonal.dot(y)) * y;
    const NurbsSurface flat =
        extrude(NurbsCurve3::line(start, start + std::abs(diagonal.dot(x)) * x),
                std::abs(diagonal.dot(y)) * y, {});
    const int degree = Basis::bezier(given.get<int>("degree")).degree();
    const int spans = given.get<int>("spans");
    if (spans < 1 || spans > 500) {
        fail("a plane can have from 1 to 500 spans each way, not {}", spans);
    }
    const Basis basis = Basis::uniform(degree, spans);
    return Product::of(asSurface(
        rowsOf(asSurface(rowsOf(flat, U).over(basis), U, flat.basis(V)), V).over(basis), V, basis));
}

Product frustum(const Ingredients& given, double topRadius) {
    const auto base = given.get<Vec3>("base");
    const auto top = given.get<Vec3>("top");
    if (base == top || topRadius < 0) {
        fail("{}", base == top ? "the base and the top lie at the same place"
                               : "the radius at the top must not be negative");
    }
    const Vec3 x = axisAcross(top - base);
    Product product =
        turnedRound(NurbsCurve3::line(base + given.positive("radius") * x, top + topRadius * x),
                    base, top - base);
    product.links = {{0, 1}};
    return product;
}

Product buildCylinder(const Ingredients& given) {
    return frustum(given, given.positive("radius"));
}

Product buildCone(const Ingredients& given) {
    return frustum(given, given.get<double>("top-radius"));
}

/// Turns the arc of this radius about the point that lies `out` from the centre.
Product turnedArc(const Ingredients& given, double out, double radius, Interval angles) {
    const auto centre = given.get<Vec3>("centre");
    const Vec3 axis = given.get<Vec3>("normal").normalized();
    const Vec3 x = axisAcross(axis);
    return turnedRound(ArcParameter(angles).curve(centre + out * x, radius * x, radius * axis),
                       centre, axis);
}

Product buildSphere(const Ingredients& given) {
    return turnedArc(given, 0, given.positive("radius"), {-pi / 2, pi / 2});
}

Product buildTorus(const Ingredients& given) {
    if (given.positive("tube") >= given.positive("radius")) {
        fail("a tube of radius {:g} does not fit round a ring of radius {:g}",
             given.positive("tube"), given.positive("radius"));
    }
    return turnedArc(given, given.positive("radius"), given.positive("tube"), {0, 2 * pi});
}

void settleTriangle(const Construction& /*before*/, Construction& after) {
    BezierTriangle triangle(after.all<Vec3>("points"));
    const int degree = after.get("degree", triangle.degree() == 1 ? 3 : triangle.degree());
    if (degree < triangle.degree() || degree > maxDegree) {
        fail("the degree of this triangle can be from {} to {}, not {}", triangle.degree(),
             maxDegree, degree);
    }
    while (triangle.degree() < degree) {
        triangle = triangle.raised();
    }
    after.set("points", triangle.points());
    after.set("degree", std::vector{degree});
}

Product buildTriangle(const Ingredients& given) {
    return Product::of(BezierTriangle(given.all<Vec3>("points")));
}

} // namespace

std::vector<Recipe> primitiveRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter centre{"centre", Point, One, "The centre."};
    const Parameter base{"base", Point, One, "The centre of the base."};
    const Parameter top{"top", Point, One, "The centre of the top."};
    const Parameter radius{"radius", Length, One, "The radius."};
    const Parameter equator{"normal", Direction, Optional, "Its axis.", "z"};
    return {
        {"plane",
         "Plane or patch",
         "Surface/Primitive",
         "Makes a flat rectangle. Detach it to shape its control points.",
         {{"corner", Point, One, "One corner."},
          {"opposite", Point, One, "The opposite corner."},
          planeOption,
          {"degree", Integer, Optional, "Each way.", "3"},
          {"spans", Integer, Optional, "Each way; with 1 it is a Bezier patch.", "1"}},
         buildPlane},
        {"cylinder",
         "Cylinder",
         "Surface/Primitive",
         "Makes an exact open cylinder.",
         {base, top, radius},
         buildCylinder},
        {"cone",
         "Cone",
         "Surface/Primitive",
         "Makes an exact open cone.",
         {base,
          top,
          {"radius", Length, One, "The radius at the base."},
          {"top-radius", Length, Optional, "The radius at the top.", "0"}},
         buildCone},
        {"sphere",
         "Sphere",
         "Surface/Primitive",
         "Makes an exact sphere.",
         {centre, radius, equator},
         buildSphere},
        {"torus",
         "Torus",
         "Surface/Primitive",
         "Makes an exact torus.",
         {centre,
          {"radius", Length, One, "The radius of the ring."},
          {"tube", Length, Optional, "The radius of the tube.", "5"},
          equator},
         buildTorus},
        {.name = "triangle",
         .title = "Bezier triangle",
         .menu = "Surface/Primitive",
         .help = "Makes a Bezier triangle.",
         .parameters = {{"points", Point, Many,
                         "Each of three corners; or all control points, row by row from one side."},
                        {"degree", Integer, Optional,
                         "3 for three corners, by default. It can be raised later."}},
         .build = buildTriangle,
         .settle = settleTriangle},
    };
}

} // namespace selvage
