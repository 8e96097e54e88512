#pragma once

#include "core/document/ingredients.h"
#include "core/document/parameter.h"

namespace selvage {

/// What a recipe makes: curves, or a face whose edges count from 1.
struct Product {
    std::vector<NurbsCurve3> curves;
    std::vector<SurfaceCurve> onSurfaces;
    std::optional<Face> face;
    bool copiesEdges = false; ///< The face has the edges of an input instead.
    bool approximate = false; ///< See `Entry`.
    std::optional<BezierTriangle> triangle;
    std::vector<std::array<int, 2>> links; ///< Between its handles.
    std::optional<Annotation> annotation;
    std::vector<Figure> figures;
    std::vector<std::string> warnings;
    std::shared_ptr<const Rule> rule;
    std::vector<Vec3> handles; ///< In place of those of its arguments; see `Recipe::drag`.

    static Product of(NurbsCurve3 curve);
    /// Untrimmed, with any seam joined.
    static Product of(NurbsSurface surface);
    static Product of(BezierTriangle triangle);
};

/// A way to make a curve or surface that follows its inputs. Each becomes a command of its name.
struct Recipe {
    std::string_view name;
    std::string_view title;
    std::string_view menu;
    std::string_view help;
    std::vector<Parameter> parameters;
    Product (*build)(const Ingredients&);

    /// How far its input surfaces must have got. Curves that will trim one need only its source.
    Stage needs = Stage::Finished;
    /// Whether one object is made for each value of the first parameter.
    bool oneForEach = false;
    /// Whether one is made for each smooth stretch of the first parameter's curve.
    bool splitsAtCorners = false;
    bool hidesInputs = false;
    /// Whether it makes only an annotation, which goes when its inputs do.
    bool annotates = false;
    /// Completes or corrects the arguments when they are first given, and after each change.
    void (*settle)(const Construction& before, Construction& after) = nullptr;
    /// Fills in, once, the arguments whose defaults come from its inputs.
    void (*complete)(Construction& construction, const Ingredients& given) = nullptr;
    /// Changes the arguments for a drag of one of the handles that its product has.
    void (*drag)(Construction& construction, const Ingredients& given, int handle,
                 const Vec3& to) = nullptr;
};

const std::vector<Recipe>& recipes();
/// Throws an Error if there is no such recipe.
const Recipe& recipeNamed(std::string_view name);

// The table, by subject.
std::vector<Recipe> curveRecipes();
std::vector<Recipe> surfaceCurveRecipes();
std::vector<Recipe> primitiveRecipes();
std::vector<Recipe> surfaceRecipes();
std::vector<Recipe> copyRecipes();
std::vector<Recipe> fairRecipes();
std::vector<Recipe> fitRecipes();
std::vector<Recipe> detailRecipes();
std::vector<Recipe> pointConstraintRecipes();
std::vector<Recipe> regionConstraintRecipes();
std::vector<Recipe> analysisRecipes();
std::vector<Recipe> viewRecipes();

inline constexpr Parameter toleranceOption{"tolerance", Parameter::Type::Millimetres,
                                           Parameter::Count::Optional,
                                           "Where the result cannot be exact.", "0.0001"};
inline constexpr Parameter planeOption{"normal", Parameter::Type::Direction,
                                       Parameter::Count::Optional, "Of its plane.", "z"};
inline constexpr Parameter closedOption{"closed", Parameter::Type::Switch,
                                        Parameter::Count::Optional,
                                        "Whether it runs on smoothly into its start.", "no"};

enum class Seam : int { Free, Joined, Smooth };

/// Of a construction by the recipe "mirror".
Plane mirrorPlane(const Construction& mirror);

/// Fills in what the recipe makes, at the construction's place and with its edges and handles.
void buildConstruction(const Document& document, Entry& entry);

} // namespace selvage
