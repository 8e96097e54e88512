#include "core/document/constraints.h"

#include "core/base/placed_error.h"
#include "core/document/nets.h"

namespace selvage {

Anchor anchorOf(const Ingredients& given, std::string_view name) {
    const auto reference = given.get<Reference>(name);
    const Net net = netOf(given.entry(name));
    const Vec2 shares(reference.shares.from, net.curve() ? 0 : reference.shares.to);
    return {reference.object, shares.cwiseMax(0).cwiseMin(1), net};
}

void slideAnchor(Construction& construction, const Ingredients& given, std::string_view name,
                 const Vec3& to) {
    auto reference = given.get<Reference>(name);
    const Vec2 shares = sharesNear(given.entry(name), to);
    reference.shares = {shares.x(), shares.y()};
    construction.set(name, std::vector{reference});
}

Product constraintProduct(const Ingredients& given, const Anchor& anchor, Rule rule,
                          std::vector<std::vector<Vec3>> lines, std::vector<Vec3> handles) {
    rule.object = anchor.object;
    rule.size = anchor.net.scale();
    for (Demand& demand : rule.demands) {
        std::vector<SurfaceJet> jets;
        jets.reserve(demand.sites.size());
        for (const Site& site : demand.sites) {
            jets.push_back(netOf(inputEntry(given.document(), site.object)).jetAt(site.shares));
        }
        demand.now = demand.miss(jets);
        if (!demand.now.allFinite()) {
            failAt(jets[0].value, "the shape has no tangent to constrain");
        }
        rule.miss = std::max(rule.miss, demand.now.cwiseAbs().maxCoeff());
    }
    using enum Annotation::Role;
    const bool active = given.get<bool>("active");
    Product product;
    product.annotation.emplace();
    for (std::vector<Vec3>& line : lines) {
        product.annotation->lines.push_back({!active      ? Off
                                             : rule.met() ? Met
                                                          : Unmet,
                                             std::move(line)});
    }
    product.handles = std::move(handles);
    if (active) {
        product.rule = std::make_shared<const Rule>(std::move(rule));
    }
    return product;
}

Recipe constraintRecipe(Recipe recipe) {
    recipe.menu = "Shape/Constrain";
    recipe.parameters.push_back({"active", Parameter::Type::Switch, Parameter::Count::Optional,
                                 "Whether it is switched on.", "yes"});
    recipe.annotates = true;
    return recipe;
}

std::vector<Vec3> squareRound(const Vec3& centre, const Vec3& normal, double half) {
    const Vec3 x = half * axisAcross(normal);
    const Vec3 y = normal.normalized().cross(x);
    return {centre - x - y, centre + x - y, centre + x + y, centre - x + y, centre - x - y};
}

std::vector<Parameter> withMannerOptions(std::vector<Parameter> parameters) {
    using enum Parameter::Type;
    using enum Parameter::Count;
    parameters.insert(
        parameters.end(),
        {{"behaviour", Choice, Optional, "How the shape gives way.", "keep-shape", behaviourNames},
         {"stiffness-u", Number, Optional, "Along u; only the ratio of the two matters.", "1"},
         {"stiffness-v", Number, Optional, "Along v.", "1"}});
    return parameters;
}

Demand onLightLine(const Anchor& anchor, const LightRig& rig, int light) {
    const double sense = anchor.net.face()->flipped ? -1 : 1;
    return {{anchor.site(1)}, [=, size = anchor.net.scale()](std::span<const SurfaceJet> at) {
                const Vec3 normal = sense * at[0].du.cross(at[0].dv).normalized();
                return Miss::Constant(1, size * rig.beside(light, at[0].value, normal));
            }};
}

void slidePlace(Construction& construction, const Ingredients& given, int /*handle*/,
                const Vec3& to) {
    slideAnchor(construction, given, "place", to);
}

} // namespace selvage
