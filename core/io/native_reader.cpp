#include "core/io/native_format.h"
#include "core/io/native_json.h"

namespace selvage::native {
namespace {

Basis basisFrom(const Json& json) {
    return {static_cast<int>(wholeNumberIn(json, "degree", 1, maxDegree)),
            valueIn<std::vector<double>>(json, "knots")};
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
    if (type == "construction") {
        return constructionFrom(json);
    }
    if (type == "curve") {
        return curveFrom<3>(member(json, "curve"));
    }
    if (type == "mesh" || type == "points") {
        return meshFrom(json);
    }
    fail("the type '{}' is unknown", excerpt(type));
}

void addObject(const Json& json, Document& document) {
    const ObjectId id = wholeNumberIn(json, "id", 1);
    if (document.contains(id)) {
        fail("the id {} is used twice", id);
    }
    Object object{.name = valueIn<std::string>(json, "name"), .definition = definitionFrom(json)};
    if (json.contains("group")) {
        object.group = valueIn<std::string>(json, "group");
    }
    if (json.contains("colour")) {
        object.colour = parseColour(valueIn<std::string>(json, "colour"));
    }
    if (json.contains("finish")) {
        object.finish = finishFrom(json["finish"]);
    }
    object.hidden = json.contains("hidden") && valueIn<bool>(json, "hidden");
    object.locked = json.contains("locked") && valueIn<bool>(json, "locked");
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

Document documentFrom(std::string_view text) {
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

} // namespace
} // namespace selvage::native

namespace selvage {

Document parseDocument(std::string_view text) {
    return native::documentFrom(text);
}

} // namespace selvage
