#include "core/base/overloaded.h"
#include "core/document/recipe.h"
#include "core/io/native_format.h"

#include <nlohmann/json.hpp>

namespace selvage {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson basisJson(const Basis& basis) {
    return {{"degree", basis.degree()}, {"knots", basis.knots()}};
}

template <int Dim>
OrderedJson pointsJson(const std::vector<Vec<Dim>>& points) {
    OrderedJson json = OrderedJson::array();
    for (const Vec<Dim>& point : points) {
        json.push_back(std::vector<double>(point.begin(), point.end()));
    }
    return json;
}

template <int Dim>
OrderedJson withControl(OrderedJson json, const ControlPoints<Dim>& control) {
    json["points"] = pointsJson(control.points);
    if (control.rational()) {
        json["weights"] = control.weights;
    }
    return json;
}

template <int Dim>
OrderedJson curveJson(const NurbsCurve<Dim>& curve) {
    return withControl(basisJson(curve.basis()), curve.control());
}

OrderedJson faceJson(const Face& face) {
    const auto& surface = dynamic_cast<const NurbsSurface&>(*face.surface);
    OrderedJson loops = OrderedJson::array();
    for (const Loop& loop : face.loops) {
        OrderedJson& trims = loops.emplace_back(OrderedJson::array());
        for (const Trim& trim : loop) {
            trims.push_back({{"edge", trim.edge},
                             {"reversed", trim.reversed},
                             {"range", {trim.range.from, trim.range.to}},
                             {"curve", curveJson(dynamic_cast<const NurbsCurve2&>(*trim.curve))}});
        }
    }
    return {{"surface",
             withControl({{"u", basisJson(surface.basis(U))}, {"v", basisJson(surface.basis(V))}},
                         surface.control())},
            {"flipped", face.flipped},
            {"loops", std::move(loops)}};
}

OrderedJson sideJson(const Side& side) {
    OrderedJson json{{"neighbour", side.neighbour},
                     {"edge", side.edge},
                     {"against", side.againstTrim},
                     {"continuity", nameOf(side.style.continuity)},
                     {"edition", side.edition}};
    if (side.style.width) {
        json["width"] = *side.style.width;
    }
    if (side.style.tension != 1) {
        json["tension"] = side.style.tension;
    }
    if (!side.style.ribbon.empty()) {
        json["ribbon"] = pointsJson(side.style.ribbon);
    }
    return json;
}

OrderedJson fillJson(const Fill& fill) {
    OrderedJson json{{"method", fillMethodNames[static_cast<int>(fill.method)]},
                     {"tolerance", fill.tolerance},
                     {"weights", weightsNames[static_cast<int>(fill.abc.weights)]},
                     {"shared_corners", fill.abc.sharedCorners}};
    for (const FillSide& side : fill.sides) {
        OrderedJson& record = json["sides"].emplace_back(sideJson(side));
        if (side.loop > 0) {
            record["loop"] = side.loop;
        }
        if (side.stretch) {
            record["stretch"] = {side.stretch->from, side.stretch->to};
            record["curve"] = side.curve;
        }
    }
    if (!fill.centre.isZero(0)) {
        json["centre"] = {fill.centre.x(), fill.centre.y(), fill.centre.z()};
    }
    if (!fill.guides.empty()) {
        json["guides"] = fill.guides;
    }
    if (!fill.guidePoints.empty()) {
        json["guide_points"] = pointsJson(fill.guidePoints);
    }
    if (fill.sculpt) {
        json["base"] = {{"spans_u", fill.sculpt->spans[U]},
                        {"spans_v", fill.sculpt->spans[V]},
                        {"anchor", fill.sculpt->anchor},
                        {"refinements", fill.sculpt->refinements},
                        {"offsets", pointsJson(fill.sculpt->offsets)}};
    }
    return json;
}

OrderedJson valueJson(const Value& value, const Parameter& parameter) {
    return std::visit(
        Overloaded{[](const Vec3& point) { return OrderedJson{point.x(), point.y(), point.z()}; },
                   [](const Reference& to) {
                       return OrderedJson{
                           {"object", to.object}, {"edge", to.edge},
                           {"curve", to.curve},   {"shares", {to.shares.from, to.shares.to}},
                           {"at_end", to.atEnd},  {"flipped", to.flipped}};
                   },
                   [&](int number) {
                       const std::span<const std::string_view> names =
                           parameter.type == Parameter::Type::Continuity ? continuityNames
                                                                         : parameter.choices;
                       return names.empty() ? OrderedJson(number) : OrderedJson(names[number]);
                   },
                   [](auto plain) { return OrderedJson(plain); }},
        value);
}

OrderedJson constructionJson(const Construction& construction) {
    OrderedJson json{{"type", "construction"},
                     {"recipe", construction.recipe},
                     {"first_edge", construction.firstEdge},
                     {"copied_edges", construction.copiedEdges},
                     {"family", construction.family}};
    for (const Parameter& parameter : recipeNamed(construction.recipe).parameters) {
        const auto found = construction.arguments.find(parameter.name);
        for (const Value& value :
             found == construction.arguments.end() ? std::vector<Value>() : found->second) {
            json["arguments"][std::string(parameter.name)].push_back(valueJson(value, parameter));
        }
    }
    if (!construction.placement.isIdentity(0)) {
        json["placement"] =
            std::vector(construction.placement.data(), construction.placement.data() + 12);
    }
    return json;
}

OrderedJson trimmingJson(const Trimming& trimming) {
    OrderedJson json{{"curves", trimming.curves}, {"first_edge", trimming.firstEdge}};
    for (const RegionMark& mark : trimming.kept) {
        json["kept"].push_back(
            {{"inside", {mark.inside.x(), mark.inside.y()}}, {"sides", mark.sides}});
    }
    return json;
}

OrderedJson finishJson(const Finish& finish) {
    OrderedJson json;
    for (const auto& [neighbour, join] : finish.rows) {
        json["rows"].push_back(
            {{"neighbour", neighbour},
             {"own_border", join.ownBorder},
             {"their_border", join.theirBorder},
             {"opposed", join.opposed},
             {"continuity", rowContinuityNames[static_cast<int>(join.continuity)]}});
    }
    if (finish.symmetry) {
        json["symmetry"] = {{"mirror", finish.symmetry->mirror},
                            {"borders", finish.symmetry->borders}};
    }
    if (finish.flipped) {
        json["flipped"] = true;
    }
    if (finish.trimming) {
        json["trimming"] = trimmingJson(*finish.trimming);
    }
    for (const EdgeEdit& edit : finish.edges) {
        OrderedJson& record = json["edges"].emplace_back(OrderedJson{{"edge", edit.edge}});
        for (const auto& [shares, edge, reversed] : edit.pieces) {
            record["pieces"].push_back(
                {{"shares", {shares.from, shares.to}}, {"edge", edge}, {"reversed", reversed}});
        }
    }
    for (const Crossing& crossing : finish.crossings) {
        json["crossings"]
            .emplace_back(sideJson(crossing))
            .update({{"own_edge", crossing.firstOwnEdge},
                     {"keep_left", crossing.keepLeft},
                     {"tolerance", crossing.tolerance}});
    }
    for (const MatchedSide& side : finish.sides) {
        json["matches"].emplace_back(sideJson(side))["own_edge"] = side.ownEdge;
    }
    return json;
}

OrderedJson objectJson(ObjectId id, const Object& object) {
    OrderedJson json{{"id", id}, {"name", object.name}, {"type", object.type()}};
    if (!object.group.empty()) {
        json["group"] = object.group;
    }
    if (object.colour) {
        json["colour"] = colourText(*object.colour);
    }
    json.update(std::visit(
        Overloaded{[](const FacePtr& face) { return faceJson(*face); },
                   [](const Fill& fill) { return fillJson(fill); },
                   [](const Construction& construction) { return constructionJson(construction); },
                   [](const CurvePtr& curve) { return OrderedJson{{"curve", curveJson(*curve)}}; },
                   [](const ReferenceMeshPtr& mesh) {
                       return OrderedJson{{"points", pointsJson(mesh->positions)},
                                          {"triangles", mesh->triangles}};
                   }},
        object.definition));
    if (object.finish != Finish()) {
        json["finish"] = finishJson(object.finish);
    }
    if (object.hidden) {
        json["hidden"] = true;
    }
    if (object.locked) {
        json["locked"] = true;
    }
    return json;
}

/// Indents as usual, but keeps a point, a knot vector or a flat record on one line.
void print(const OrderedJson& json, int depth, std::string& text) {
    if (!json.is_structured() || std::ranges::none_of(json, &OrderedJson::is_structured)) {
        text += json.dump(-1, ' ', false, OrderedJson::error_handler_t::replace);
        return;
    }
    text += json.is_object() ? '{' : '[';
    for (auto item = json.begin(); item != json.end(); ++item) {
        text += item == json.begin() ? "\n" : ",\n";
        text.append(depth + 1, ' ');
        if (json.is_object()) {
            text += fmt::format("\"{}\": ", item.key());
        }
        print(*item, depth + 1, text);
    }
    text += '\n';
    text.append(depth, ' ');
    text += json.is_object() ? '}' : ']';
}

} // namespace

std::string documentText(const Document& document) {
    OrderedJson json{
        {"format", "selvage"}, {"version", formatVersion}, {"objects", OrderedJson::array()}};
    for (const auto& [id, entry] : document.entries()) {
        json["objects"].push_back(objectJson(id, entry->object));
    }
    std::string text;
    print(json, 0, text);
    return text + '\n';
}

} // namespace selvage
