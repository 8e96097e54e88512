#include "core/deform/clothoids.h"
#include "core/deform/evolute_surface.h"
#include "core/document/recipe.h"

namespace selvage {
namespace {

Product buildFairCurve(const Ingredients& given) {
    return Product::of(
        clothoidSpline(given.all<Vec3>("points"), given.get<bool>("closed"), given.tolerance()));
}

Product buildEvoluteSurface(const Ingredients& given) {
    EvoluteSurface made =
        surfaceThroughEvolutes({given.curve("first"), given.curve("second")},
                               {given.curve("rail"), given.curve("other-rail")}, given.tolerance());
    Product product = Product::of(std::move(made.surface));
    product.figures = {{"untuned_score", made.untunedScore, "/mm\u00B2"},
                       {"score", made.score, "/mm\u00B2"}};
    return product;
}

} // namespace

std::vector<Recipe> fairRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    return {
        {"fair-curve",
         "Fair curve",
         "Curve",
         "Draws a planar curve through points, whose curvature is linear from each to the next.",
         {{"points", Point, Many, "Each point."}, closedOption, toleranceOption},
         buildFairCurve},
        {"evolute-surface",
         "Through evolutes",
         "Surface",
         "Spans four curves with a surface whose curvature and highlight lines change smoothly.",
         {{"first", EdgeOrCurve, One, "One profile, planar and convex."},
          {"second", EdgeOrCurve, One, "The opposite profile."},
          {"rail", EdgeOrCurve, One, "A curve between their ends."},
          {"other-rail", EdgeOrCurve, One, "The curve between their other ends."},
          {"tolerance", Millimetres, Optional, "The largest error allowed.", "0.001"}},
         buildEvoluteSurface}};
}

} // namespace selvage
