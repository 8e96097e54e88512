#pragma once

#include "core/command/building.h"
#include "core/document/spline_edits.h"

namespace selvage {

// What the commands that edit a spline have in common.

inline constexpr std::array<std::string_view, 3> directionNames{"u", "v", "both"};

inline std::optional<Direction> directionGiven(const Invocation& call, int otherwise = 2) {
    const int index = call.arguments.optional<int>("direction").value_or(otherwise);
    return index == 2 ? std::nullopt : std::optional(static_cast<Direction>(index));
}

/// The object that was pointed at, and its parameters there or as given.
inline std::pair<ObjectId, Vec2> placeGiven(const Invocation& call) {
    const Spot spot = onCurveOrSurface(call.document(), call.arguments.get<Spot>("place"));
    const std::optional<double> at = call.arguments.optional<double>("at");
    return {spot.object, at ? Vec2(Vec2::Constant(*at)) : parametersAt(call.document(), spot)};
}

inline constexpr Parameter splines{"objects", Parameter::Type::Object, Parameter::Count::Many,
                                   "Each curve or surface."};

inline constexpr Parameter splinePlace{"place", Parameter::Type::Place, Parameter::Count::One,
                                       "The place on a curve or surface."};

inline constexpr Parameter splineAt{"at", Parameter::Type::Number, Parameter::Count::Optional,
                                    "A parameter, instead of that of the place."};

/// One of the first `choices` of u, v and both.
inline Parameter directionOption(std::string_view preset, int choices) {
    return {"direction",
            Parameter::Type::Choice,
            Parameter::Count::Optional,
            "On a surface.",
            preset,
            std::span(directionNames).first(choices)};
}

} // namespace selvage
