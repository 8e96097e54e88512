#include "core/construct/offset.h"
#include "core/document/recipe.h"

namespace selvage {
namespace {

constexpr std::array<std::string_view, 3> seamNames{"free", "joined", "smooth"};

Product copyOfFace(Face face) {
    Product product;
    product.face = std::move(face);
    product.copiesEdges = true;
    return product;
}

Product imageOf(const Ingredients& given, const Motion& motion) {
    Product product;
    for (const CurvePtr& curve : given.entry("objects").curves) {
        product.curves.push_back(placed(*curve, motion));
    }
    return product.curves.empty() ? copyOfFace(placed(*given.face("objects"), motion)) : product;
}

Product buildMirror(const Ingredients& given) {
    const Plane plane = mirrorPlane(given);
    Motion motion = Motion::Identity();
    motion.affine() -= 2 * plane.normal() * plane.coeffs().transpose();
    return imageOf(given, motion);
}

Product buildInstance(const Ingredients& given) {
    return imageOf(given, Motion::Identity());
}

Product buildPart(const Ingredients& given) {
    return copyOfFace(*given.face("surface"));
}

double offsetDistance(const Ingredients& given) {
    if (given.get<double>("distance") == 0) {
        fail("the distance must not be zero");
    }
    return given.get<double>("distance");
}

Product buildOffset(const Ingredients& given) {
    Face face = *given.face("surfaces");
    face.surface = std::make_shared<NurbsSurface>(
        offsetSurface(face, offsetDistance(given), given.tolerance()));
    return copyOfFace(std::move(face));
}

Product buildWall(const Ingredients& given) {
    return Product::of(
        offsetWall(given.edge("edges"), offsetDistance(given), given.tolerance() / 2));
}

} // namespace

Plane mirrorPlane(const Construction& mirror) {
    return {mirror.get<Vec3>("across").normalized(), mirror.get<Vec3>("through")};
}

std::vector<Recipe> copyRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter distance{"distance", Length, Optional,
                             "Along the normal; a negative one goes the other way.", "2"};
    const Parameter tolerance{"tolerance", Millimetres, Optional, "The largest error allowed.",
                              "0.001"};
    return {
        {.name = "offset",
         .title = "Offset",
         .menu = "Surface",
         .help = "Makes surfaces at a distance from others, with the same trims.",
         .parameters = {{"surfaces", Object, Many, "Each surface."}, distance, tolerance},
         .build = buildOffset,
         .oneForEach = true},
        {.name = "wall",
         .title = "Wall",
         .menu = "Surface",
         .help = "Raises strips from free edges, along their surfaces' normals.",
         .parameters = {{"edges", Edge, Many, "Each edge."}, distance, tolerance},
         .build = buildWall,
         .oneForEach = true},
        {.name = "mirror",
         .title = "Mirror",
         .menu = "Transform",
         .help = "Makes mirror images that follow their originals. A border or an end that lies in "
                 "the plane is held there.",
         .parameters = {{"objects", Object, Many, "Each curve or surface."},
                        {"across", Direction, Optional, "The plane's normal.", "y"},
                        {"through", Point, Optional, "A point of the plane.", "0,0,0"},
                        {"seam", Choice, Optional, "Smooth also holds the next row, for a G2 join.",
                         "joined", seamNames}},
         .build = buildMirror,
         .oneForEach = true},
        {.name = "instance",
         .title = "Instance",
         .help = "Makes copies in place that follow their originals, and can be moved.",
         .parameters = {{"objects", Object, Many, "Each curve or surface."}},
         .build = buildInstance,
         .oneForEach = true},
        {.name = "part",
         .title = "Part",
         .help = "Makes another face on a surface, untrimmed, to be trimmed by the same curves.",
         .parameters = {{"surface", Object, One, "The surface."}},
         .build = buildPart,
         .needs = Stage::Source,
         .oneForEach = true},
    };
}

} // namespace selvage
