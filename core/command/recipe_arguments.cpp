#include "core/command/recipe_arguments.h"

#include "core/document/constructing.h"
#include "core/document/nets.h"
#include "core/document/spline_edits.h"

namespace selvage {
namespace {

Vec3 sharesOnSurface(const std::vector<double>& numbers, const Construction& construction,
                     const Document& document) {
    if (numbers.size() == 2) {
        return {numbers[0], numbers[1], 0};
    }
    const ObjectId id = construction.get<Reference>("surface").object;
    const FacePtr& face = document.at(id).source;
    if (!face) {
        document.at(id).refuse("is no surface");
    }
    const Vec2 shares = face->surface->sharesOf(parametersAt(document, {id, Vec3(numbers.data())}));
    // A point that is meant for the border must reach it, or the curve would not part the surface.
    const auto snapped = [](double share) {
        return std::abs(share - 0.5) > 0.499 ? std::round(share) : share;
    };
    return {snapped(shares.x()), snapped(shares.y()), 0};
}

Value valueOf(const std::any& argument, const Parameter& parameter,
              const Construction& construction, const Document& document) {
    using enum Parameter::Type;
    switch (parameter.type) {
    case Switch:
        return std::any_cast<bool>(argument);
    case Integer:
    case Choice:
        return std::any_cast<int>(argument);
    case Continuity:
        return static_cast<int>(std::any_cast<selvage::Continuity>(argument));
    case Number:
    case Length:
    case Millimetres:
    case Share:
        return std::any_cast<double>(argument);
    case Uv:
        return sharesOnSurface(std::any_cast<std::vector<double>>(argument), construction,
                               document);
    case Object:
    case Curve:
        return referenceTo(document, std::any_cast<ObjectId>(argument));
    case Surface:
        return referenceTo(document, onSurface(document, std::any_cast<Spot>(argument)).object);
    case Place: {
        const Spot spot = onCurveOrSurface(document, std::any_cast<Spot>(argument));
        const Vec2 shares = sharesNear(document.at(spot.object), spot.point);
        return Reference{.object = spot.object, .shares = {shares.x(), shares.y()}};
    }
    case Edge:
    case EdgeOrCurve: {
        const auto spot = std::any_cast<Spot>(argument);
        const auto curves =
            parameter.type == Edge ? EdgePicker::Curves::Excluded : EdgePicker::Curves::Included;
        return referenceTo(document, EdgePicker(document, spot.object).nearest(spot, curves));
    }
    default:
        return std::any_cast<Vec3>(argument);
    }
}

} // namespace

std::vector<Value> valuesOf(const std::any& argument, const Parameter& parameter,
                            const Construction& construction, const Document& document) {
    if (parameter.type != Parameter::Type::Numbers) {
        return {valueOf(argument, parameter, construction, document)};
    }
    const auto numbers = std::any_cast<std::vector<double>>(argument);
    if (numbers.empty()) {
        fail("{}: there is no number", parameter.name);
    }
    return {numbers.begin(), numbers.end()};
}

Construction withPresets(Construction construction, const Document& document) {
    for (const Parameter& parameter : recipeNamed(construction.recipe).parameters) {
        if (!parameter.preset.empty() && !construction.arguments.contains(parameter.name)) {
            const std::any preset =
                argumentFrom(parameter, std::string(parameter.preset), document);
            construction.arguments[std::string(parameter.name)] =
                valuesOf(preset, parameter, construction, document);
        }
    }
    return construction;
}

Construction constructionGiven(const Invocation& call, std::string_view recipe) {
    Construction construction{std::string(recipe)};
    for (const Parameter& parameter : recipeNamed(recipe).parameters) {
        for (const std::any& argument : call.arguments.all<std::any>(parameter.name)) {
            for (const Value& value :
                 valuesOf(argument, parameter, construction, call.document())) {
                construction.arguments[std::string(parameter.name)].push_back(value);
            }
        }
    }
    return withPresets(std::move(construction), call.document());
}

} // namespace selvage
