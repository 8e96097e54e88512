#include "core/document/recipe.h"

#include "core/base/text.h"
#include "core/construct/curves.h"
#include "core/document/held_rows.h"
#include "core/spline/extended_surface.h"

namespace selvage {
namespace {

void requireArea(const Face& face) {
    const Box2 box = trimBounds(face);
    const double size = diagonalOf(roughBounds(face));
    for (const double u : {0.13, 0.41, 0.77}) {
        for (const double v : {0.17, 0.59, 0.83}) {
            const SurfaceJet jet =
                face.surface->evaluate(box.min() + box.sizes().cwiseProduct(Vec2(u, v)));
            if (jet.du.cross(jet.dv).norm() * box.volume() > 1e-10 * square(size)) {
                return;
            }
        }
    }
    fail("the surface would have no area");
}

void numberEdges(Face& face, const Construction& construction, bool copiesEdges) {
    std::vector<EdgeId> copied = construction.copiedEdges;
    for (Trim& trim : face.trims()) {
        if (trim.collapsed()) {
            continue;
        }
        if (copiesEdges && std::ranges::count(copied, trim.edge) == 0) {
            copied.push_back(trim.edge);
        }
        trim.edge =
            construction.firstEdge +
            (copiesEdges ? std::ranges::find(copied, trim.edge) - copied.begin() : trim.edge - 1);
    }
}

std::vector<Vec3> handlesOf(const Recipe& recipe, const Ingredients& given) {
    std::vector<Vec3> handles;
    for (const Parameter& parameter : recipe.parameters) {
        for (const Vec3& point :
             parameter.isHandle() ? given.all<Vec3>(parameter.name) : std::vector<Vec3>()) {
            if (parameter.type == Parameter::Type::Point) {
                handles.emplace_back(given.motion() * point);
            } else if (const FacePtr face = given.entry("surface").source) {
                handles.push_back(
                    face->surface->evaluate(face->surface->atShares(point.head<2>())).value);
            }
        }
    }
    return handles;
}

} // namespace

Product Product::of(NurbsCurve3 curve) {
    Product product;
    product.curves.push_back(std::move(curve));
    return product;
}

Product Product::of(NurbsSurface surface) {
    EdgeIds ids;
    Product product;
    product.face = untrimmedFace(std::make_shared<NurbsSurface>(std::move(surface)), ids);
    const ExtendedSurface extended(*product.face->surface);
    Loop& loop = product.face->loops[0];
    for (const int side : {0, 1}) {
        if (extended.closed(PatchBorder{side}.across())) {
            loop[side + 2].edge = loop[side].edge;
            loop[side + 2].reversed = true;
        }
    }
    return product;
}

Product Product::of(BezierTriangle triangle) {
    Product product;
    EdgeIds ids;
    product.face = untrimmedFace(std::make_shared<NurbsSurface>(triangle.surface()), ids);
    if (Loop& loop = product.face->loops[0]; triangle.isTrimmed()) {
        loop[1].curve = std::make_shared<NurbsCurve2>(NurbsCurve2::line({1, 0}, {0, 1}));
        loop[1].edge = 2;
        loop.erase(loop.begin() + 2);
    }
    product.links = triangle.links();
    product.triangle = std::move(triangle);
    return product;
}

const std::vector<Recipe>& recipes() {
    static const std::vector<Recipe> table = [] {
        std::vector<Recipe> all;
        for (const auto subject :
             {curveRecipes, primitiveRecipes, surfaceRecipes, copyRecipes, surfaceCurveRecipes,
              fairRecipes, fitRecipes, detailRecipes, pointConstraintRecipes,
              regionConstraintRecipes, analysisRecipes, viewRecipes}) {
            std::ranges::move(subject(), std::back_inserter(all));
        }
        return all;
    }();
    return table;
}

const Recipe& recipeNamed(std::string_view name) {
    const auto found = std::ranges::find(recipes(), name, &Recipe::name);
    if (found == recipes().end()) {
        fail("the recipe '{}' is unknown", excerpt(name));
    }
    return *found;
}

void buildConstruction(const Document& document, Entry& entry) {
    const Construction& construction = *entry.object.construction();
    const Recipe& recipe = recipeNamed(construction.recipe);
    Ingredients given(construction, document, recipe.needs);
    given.matched = !entry.object.finish.sides.empty() && entry.object.edition() == latestEdition;
    entry.handles = handlesOf(recipe, given); // Even one that fails can be dragged back.
    Product product = recipe.build(given);
    const Motion motion = construction.motion();
    const bool moved = !motion.matrix().isIdentity(0);
    for (NurbsCurve3& curve : product.curves) {
        requireLength(curve);
        entry.curves.push_back(
            std::make_shared<const NurbsCurve3>(moved ? placed(curve, motion) : std::move(curve)));
    }
    if (product.triangle) {
        entry.triangle = BezierTriangle(entry.handles);
        product = Product::of(withRowsJoined(*entry.triangle, entry.object.finish.rows, document));
        entry.triangle = product.triangle;
        if (product.triangle->points().size() == entry.handles.size()) {
            entry.handles = product.triangle->points();
        }
        product.links = BezierTriangle(entry.handles).links();
    } else if (product.face && moved) {
        product.face = placed(*product.face, motion);
    }
    if (product.face) {
        requireArea(*product.face);
        numberEdges(*product.face, construction, product.copiesEdges);
        entry.source = std::make_shared<const Face>(std::move(*product.face));
    }
    entry.onSurfaces = std::move(product.onSurfaces);
    entry.handleLinks = std::move(product.links);
    entry.approximate = product.approximate;
    entry.figures = std::move(product.figures);
    entry.warnings = std::move(product.warnings);
    entry.rule = std::move(product.rule);
    if (recipe.drag != nullptr) {
        entry.handles.clear();
        for (const Vec3& handle : product.handles) {
            entry.handles.emplace_back(motion * handle);
        }
    }
    if (product.annotation) {
        entry.annotation = std::make_shared<const Annotation>(std::move(*product.annotation));
    }
}

} // namespace selvage
