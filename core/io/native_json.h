#pragma once

// Checked access to the JSON of a document. Each throws an Error that names the member.

#include "core/base/text.h"
#include "core/document/object.h"

#include <nlohmann/json.hpp>

namespace selvage::native {

using Json = nlohmann::json;

/// Leaves room for the ids that later edits hand out.
inline constexpr std::int64_t largestId = 1LL << 48U;

inline const Json& member(const Json& json, const char* key) {
    if (!json.is_object() || !json.contains(key)) {
        fail("\"{}\" is missing", key);
    }
    return json[key];
}

inline const Json& listIn(const Json& json, const char* key) {
    if (!member(json, key).is_array()) {
        fail("\"{}\" is not a list", key);
    }
    return json[key];
}

template <class T>
T valueIn(const Json& json, const char* key) {
    try {
        return member(json, key).get<T>();
    } catch (const Json::exception&) {
        fail("\"{}\" has the wrong type", key);
    }
}

inline std::int64_t wholeNumberIn(const Json& json, const char* key, std::int64_t least,
                                  std::int64_t most = largestId) {
    const auto value = valueIn<double>(json, key);
    if (value != std::floor(value) || value < static_cast<double>(least) ||
        value > static_cast<double>(most)) {
        fail("\"{}\" is {}, but must be a whole number from {} to {}", key, value, least, most);
    }
    return static_cast<std::int64_t>(value);
}

inline double positiveIn(const Json& json, const char* key) {
    const auto value = valueIn<double>(json, key);
    if (!(value > 0)) {
        fail("\"{}\" is {}, but must be positive", key, value);
    }
    return value;
}

template <class Enum>
Enum choiceIn(const Json& json, const char* key, std::span<const std::string_view> names) {
    const auto name = valueIn<std::string>(json, key);
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
        fail("\"{}\" is '{}', which is unknown", key, excerpt(name));
    }
    return static_cast<Enum>(found - names.begin());
}

template <int Dim>
std::vector<Vec<Dim>> pointsIn(const Json& json, const char* key) {
    std::vector<Vec<Dim>> points;
    for (const Json& point : listIn(json, key)) {
        if (!point.is_array() || point.size() != Dim ||
            !std::ranges::all_of(point, &Json::is_number)) {
            fail("point {} is not a list of {} numbers", points.size() + 1, Dim);
        }
        points.emplace_back(point.get<std::array<double, Dim>>().data());
    }
    return points;
}

inline int indexIn(const Json& json, const char* key, int most) {
    return static_cast<int>(wholeNumberIn(json, key, 0, most));
}

inline Interval intervalIn(const Json& json, const char* key) {
    const auto ends = valueIn<std::array<double, 2>>(json, key);
    return {ends[0], ends[1]};
}

Fill fillFrom(const Json& json);
Construction constructionFrom(const Json& json);
Finish finishFrom(const Json& json);

} // namespace selvage::native
