#include "core/document/saved_views.h"

#include "core/document/recipe.h"

namespace selvage {
namespace {

Product buildView(const Ingredients& given) {
    if (const double distance = given.positive("distance");
        distance > maxCoordinate || given.get<Vec3>("target").norm() > maxCoordinate) {
        fail("it lies beyond {:g} mm", maxCoordinate);
    }
    if (std::abs(given.get<double>("elevation")) > 90) {
        fail("the elevation must be from -90 to 90 degrees");
    }
    Product product;
    product.annotation.emplace();
    return product;
}

} // namespace

std::optional<Viewpoint> viewpointOf(const Entry& entry) {
    if (entry.object.type() != "view" || !entry.error.empty()) {
        return std::nullopt;
    }
    const Construction& view = *entry.object.construction();
    return Viewpoint{view.get<Vec3>("target"), view.get<double>("distance"),
                     view.get<double>("azimuth"), view.get<double>("elevation"),
                     view.get<bool>("parallel")};
}

std::vector<Recipe> viewRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    return {{.name = "view",
             .title = "Saved view",
             .help = "Keeps a view under a name, for the Look from menu and for pictures.",
             .parameters = {{"target", Position, One, "The point in the middle of the view."},
                            {"distance", Length, One,
                             "From there to the eye. The view is half as high."},
                            {"azimuth", Number, Optional,
                             "Degrees from the front, counter-clockwise from above.", "25"},
                            {"elevation", Number, Optional, "Degrees above the horizon.", "38"},
                            {"parallel", Switch, Optional, "Without perspective.", "no"}},
             .build = buildView,
             .annotates = true}};
}

} // namespace selvage
