#pragma once

#include "core/analysis/lights.h"
#include "core/document/recipe.h"
#include "core/document/rule.h"

namespace selvage {

// What the recipes of constraints share. A place is kept as a reference whose `shares` are u and v.

struct Anchor {
    ObjectId object;
    Vec2 shares;
    Net net;

    Site site(int order) const { return {object, shares, order}; }
    SurfaceJet jet() const { return net.jetAt(shares); }
    Vec3 point() const { return jet().value; }
    /// Of a surface's face.
    Vec3 normal() const {
        return net.face()->shapeAt(net.face()->surface->atShares(shares)).normal;
    }
};

Anchor anchorOf(const Ingredients& given, std::string_view name);
/// Moves a place to the point of its object nearest to `to`.
void slideAnchor(Construction& construction, const Ingredients& given, std::string_view name,
                 const Vec3& to);

/// Measures the rule, and draws its lines in the colour of how it stands.
Product constraintProduct(const Ingredients& given, const Anchor& anchor, Rule rule,
                          std::vector<std::vector<Vec3>> lines, std::vector<Vec3> handles = {});

/// A recipe in the Constrain menu, with the switch that all constraints have.
Recipe constraintRecipe(Recipe recipe);

/// A square in a plane.
std::vector<Vec3> squareRound(const Vec3& centre, const Vec3& normal, double half);

std::vector<Parameter> withMannerOptions(std::vector<Parameter> parameters);

/// That the lines of a light pass through a place.
Demand onLightLine(const Anchor& anchor, const LightRig& rig, int light);

/// The drag of a recipe whose one handle is its "place".
void slidePlace(Construction& construction, const Ingredients& given, int handle, const Vec3& to);

} // namespace selvage
