#include "core/base/text.h"
#include "core/io/native_format.h"

#include <nlohmann/json.hpp>

namespace selvage {
namespace {

using Json = nlohmann::json;

/// Leaves room for the ids that later edits hand out.
constexpr std::int64_t largestId = 1LL << 48U;

const Json& member(const Json& json, const char* key) {
    if (!json.is_object() || !json.contains(key)) {
        fail("\"{}\" is missing", key);
    }
    return json[key];
}

const Json& listIn(const Json& json, const char* key) {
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

std::int64_t wholeNumberIn(const Json& json, const char* key, std::int64_t least,
                           std::int64_t most = largestId) {
    const auto value = valueIn<double>(json, key);
    if (value != std::floor(value) || value < static_cast<double>(least) ||
        value > static_cast<double>(most)) {
        fail("\"{}\" is {}, but must be a whole number from {} to {}", key, value, least, most);
    }
    return static_cast<std::int64_t>(value);
}

double positiveIn(const Json& json, const char* key) {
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

Basis basisFrom(const Json& json) {
    return {static_cast<int>(wholeNumberIn(json, "degree", 1, maxDegree)),
            valueIn<std::vector<double>>(json, "knots")};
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

template <int Dim>
ControlPoints<Dim> controlFrom(const Json& json) {
    ControlPoints<Dim> control{pointsIn<Dim>(json, "points"), {}};
    if (json.contains("weights")) {
        control.weights = valueIn<std::vector<double>>(json, "weights");
    }
    return control;
}

template <int Dim>
std::shared_ptr<const NurbsCurve<Dim>> curveFrom(const Json& json) {
    return std::make_shared<const NurbsCurve<Dim>>(basisFrom(json), controlFrom<Dim>(json));
}

Trim trimFrom(const Json& json) {
    const auto range = valueIn<std::array<double, 2>>(json, "range");
    Trim trim{curveFrom<2>(member(json, "curve")),
              {range[0], range[1]},
              wholeNumberIn(json, "edge", 0),
              valueIn<bool>(json, "reversed")};
    const Interval domain = trim.curve->domain();
    if (range[0] == range[1] || trim.range.low() < domain.from || trim.range.high() > domain.to) {
        fail("a trim's range, {} to {}, is empty or outside its curve", range[0], range[1]);
    }
    return trim;
}

FacePtr faceFrom(const Json& json) {
    const Json& surface = member(json, "surface");
    Face face{.surface = std::make_shared<NurbsSurface>(basisFrom(member(surface, "u")),
                                                        basisFrom(member(surface, "v")),
                                                        controlFrom<3>(surface)),
              .flipped = valueIn<bool>(json, "flipped")};
    for (const Json& trims : listIn(json, "loops")) {
        if (!trims.is_array() || trims.empty()) {
            fail("a loop has no trims");
        }
        Loop& loop = face.loops.emplace_back();
        for (const Json& trim : trims) {
            loop.push_back(trimFrom(trim));
        }
    }
    if (face.loops.empty()) {
        fail("the surface has no loops");
    }
    return std::make_shared<const Face>(std::move(face));
}

Side sideFrom(const Json& json) {
    Side side{wholeNumberIn(json, "neighbour", 1),
              wholeNumberIn(json, "edge", 1),
              valueIn<bool>(json, "against"),
              {continuityNamed(valueIn<std::string>(json, "continuity"))}};
    if (json.contains("width")) {
        side.style.width = positiveIn(json, "width");
    }
    if (json.contains("tension")) {
        side.style.tension = positiveIn(json, "tension");
    }
    if (json.contains("ribbon")) {
        side.style.ribbon = pointsIn<3>(json, "ribbon");
        if (count(side.style.ribbon) != freeRibbonPoints) {
            fail("a ribbon has {} points, not {}", side.style.ribbon.size(), freeRibbonPoints);
        }
    }
    return side;
}

Sculpt sculptFrom(const Json& json) {
    const auto integer = [&](const char* key, int least, int most) {
        return static_cast<int>(wholeNumberIn(json, key, least, most));
    };
    Sculpt sculpt{{integer("spans_u", 1, 72), integer("spans_v", 1, 72)},
                  integer("anchor", 0, 1000000),
                  integer("refinements", 0, Sculpt::mostRefinements),
                  pointsIn<3>(json, "offsets")};
    if (!sculpt.offsets.empty() && count(sculpt.offsets) != sculpt.pointCount()) {
        fail("the base has {} points, but there are {} offsets", sculpt.pointCount(),
             sculpt.offsets.size());
    }
    return sculpt;
}

Fill fillFrom(const Json& json) {
    Fill fill;
    for (const Json& record : listIn(json, "sides")) {
        const int last = fill.sides.empty() ? -1 : fill.sides.back().loop;
        FillSide& side = fill.sides.emplace_back(FillSide{sideFrom(record)});
        if (record.contains("loop") || last > 0) {
            side.loop =
                static_cast<int>(wholeNumberIn(record, "loop", std::max(last, 0), last + 1));
        }
        if (record.contains("stretch")) {
            const auto stretch = valueIn<std::array<double, 2>>(record, "stretch");
            side.stretch = {stretch[0], stretch[1]};
        }
    }
    if (fill.sides.empty()) {
        fail("the fill has no sides");
    }
    if (json.contains("method")) { // Version 1 has one construction, which is the default.
        fill.method = choiceIn<FillMethod>(json, "method", fillMethodNames);
        fill.tolerance = positiveIn(json, "tolerance");
        fill.abc = {choiceIn<Weights>(json, "weights", weightsNames),
                    valueIn<bool>(json, "shared_corners")};
    }
    if (json.contains("base")) {
        fill.sculpt = sculptFrom(json["base"]);
    }
    return fill;
}

Matched matchedFrom(const Json& json) {
    Matched matched{faceFrom(json)};
    for (const Json& record : listIn(json, "sides")) {
        matched.sides.push_back({sideFrom(record), wholeNumberIn(record, "own_edge", 1)});
    }
    for (const Json& record : listIn(json, "crossings")) {
        matched.crossings.push_back({sideFrom(record), wholeNumberIn(record, "own_edge", 1),
                                     valueIn<bool>(record, "keep_left"),
                                     positiveIn(record, "tolerance")});
    }
    if (matched.sides.empty() && matched.crossings.empty()) {
        fail("the matched surface has no sides");
    }
    return matched;
}

ReferenceMeshPtr meshFrom(const Json& json) {
    ControlPoints<3> control = controlFrom<3>(json);
    control.validate(control.points.size());
    ReferenceMesh mesh{std::move(control.points),
                       valueIn<std::vector<std::array<int, 3>>>(json, "triangles")};
    for (const std::array<int, 3>& triangle : mesh.triangles) {
        for (const int corner : triangle) {
            if (corner < 0 || corner >= count(mesh.positions)) {
                fail("a triangle uses point {}, which does not exist", corner);
            }
        }
    }
    return std::make_shared<const ReferenceMesh>(std::move(mesh));
}

Definition definitionFrom(const Json& json) {
    const auto type = valueIn<std::string>(json, "type");
    if (type == "surface") {
        return faceFrom(json);
    }
    if (type == "fill") {
        return fillFrom(json);
    }
    if (type == "matched") {
        return matchedFrom(json);
    }
    if (type == "curve") {
        return curveFrom<3>(member(json, "curve"));
    }
    if (type == "mesh") {
        return meshFrom(json);
    }
    fail("the type '{}' is unknown", excerpt(type));
}

void addObject(const Json& json, Document& document) {
    const ObjectId id = wholeNumberIn(json, "id", 1);
    if (document.entries().contains(id)) {
        fail("the id {} is used twice", id);
    }
    Object object{.name = valueIn<std::string>(json, "name"), .definition = definitionFrom(json)};
    if (json.contains("group")) {
        object.group = valueIn<std::string>(json, "group");
    }
    if (json.contains("colour")) {
        object.colour = parseColour(valueIn<std::string>(json, "colour"));
    }
    document.put(id, std::move(object));
}

Json parseJson(std::string_view text) {
    if (!trimmed(text).starts_with('{')) {
        fail("this is not a Selvage document: it begins with '{}'", excerpt(trimmed(text)));
    }
    try {
        return Json::parse(text);
    } catch (const Json::parse_error& error) {
        if (error.byte > trimmed(text).size()) {
            fail("the file is cut short");
        }
        fail("line {}: the file is damaged: this is not valid JSON",
             std::ranges::count(text.substr(0, error.byte), '\n') + 1);
    } catch (const Json::exception&) {
        fail("the file is damaged: a number is too large");
    }
}

} // namespace

Document parseDocument(std::string_view text) {
    const Json json = parseJson(text);
    if (!json.contains("format") || json["format"] != "selvage") {
        fail("this is not a Selvage document");
    }
    if (const std::int64_t version = wholeNumberIn(json, "version", 1); version > formatVersion) {
        fail("a newer Selvage saved this file, in format version {}; this one reads up to version "
             "{}",
             version, formatVersion);
    }
    Document document;
    for (const Json& object : listIn(json, "objects")) {
        withContext(fmt::format("object {}", document.entries().size() + 1),
                    [&] { addObject(object, document); });
    }
    return document;
}

} // namespace selvage
