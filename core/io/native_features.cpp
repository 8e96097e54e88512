#include "core/document/recipe.h"
#include "core/io/native_json.h"

namespace selvage::native {
namespace {

constexpr int mostParts = 1000000;

Side sideFrom(const Json& json) {
    Side side{wholeNumberIn(json, "neighbour", 1),
              wholeNumberIn(json, "edge", 1),
              valueIn<bool>(json, "against"),
              {continuityNamed(valueIn<std::string>(json, "continuity"))}};
    side.edition = json.contains("edition") // Versions 1 and 2 know only the first.
                       ? static_cast<Edition>(
                             wholeNumberIn(json, "edition", 1, static_cast<int>(latestEdition)))
                       : Edition::First;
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

/// None if the member is absent.
const Json& optionalListIn(const Json& json, const char* key) {
    static const Json none = Json::array();
    return json.contains(key) ? listIn(json, key) : none;
}

std::vector<std::int64_t> idsIn(const Json& json, const char* key, std::int64_t least,
                                std::int64_t most = largestId) {
    std::vector<std::int64_t> ids;
    for (const Json& id : listIn(json, key)) {
        ids.push_back(wholeNumberIn({{key, id}}, key, least, most));
    }
    return ids;
}

Value valueFrom(const Json& json, const Parameter& parameter) {
    using enum Parameter::Type;
    const std::string name(parameter.name);
    const Json named{{name, json}};
    if (parameter.namesObject()) {
        const Reference reference{
            wholeNumberIn(json, "object", 1),  wholeNumberIn(json, "edge", 0),
            indexIn(json, "curve", mostParts), intervalIn(json, "shares"),
            valueIn<bool>(json, "at_end"),     valueIn<bool>(json, "flipped")};
        return reference;
    }
    switch (parameter.type) {
    case Switch:
        return valueIn<bool>(named, name.c_str());
    case Integer:
        return static_cast<int>(wholeNumberIn(named, name.c_str(), -mostParts, mostParts));
    case Choice:
    case Continuity:
        return choiceIn<int>(named, name.c_str(),
                             parameter.type == Choice ? parameter.choices : continuityNames);
    case Number:
    case Length:
    case Millimetres:
    case Share:
    case Numbers:
        return valueIn<double>(named, name.c_str());
    default:
        return Vec3(valueIn<std::array<double, 3>>(named, name.c_str()).data());
    }
}

Trimming trimmingFrom(const Json& json) {
    Trimming trimming{idsIn(json, "curves", 1), {}, wholeNumberIn(json, "first_edge", 1)};
    for (const Json& record : listIn(json, "kept")) {
        const std::vector<std::int64_t> sides = idsIn(record, "sides", -mostParts, mostParts);
        trimming.kept.push_back({Vec2(valueIn<std::array<double, 2>>(record, "inside").data()),
                                 {sides.begin(), sides.end()}});
    }
    if (trimming.kept.empty()) {
        fail("the trimming keeps no region");
    }
    return trimming;
}

EdgeEdit edgeEditFrom(const Json& json) {
    EdgeEdit edit{wholeNumberIn(json, "edge", 1), {}};
    double reached = 0;
    for (const Json& piece : listIn(json, "pieces")) {
        edit.pieces.push_back({intervalIn(piece, "shares"), wholeNumberIn(piece, "edge", 0),
                               valueIn<bool>(piece, "reversed")});
        const Interval shares = edit.pieces.back().shares;
        reached = shares.from == reached && shares.to > reached ? shares.to : infinity;
    }
    if (reached != 1) {
        fail("the pieces of edge {} do not follow each other from 0 to 1", edit.edge);
    }
    return edit;
}

} // namespace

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
            side.stretch = intervalIn(record, "stretch");
            side.curve = indexIn(record, "curve", mostParts);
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
    if (json.contains("centre")) {
        fill.centre = Vec3(valueIn<std::array<double, 3>>(json, "centre").data());
    }
    if (json.contains("guides")) {
        fill.guides = idsIn(json, "guides", 1);
    }
    if (json.contains("guide_points")) {
        fill.guidePoints = pointsIn<3>(json, "guide_points");
    }
    if (json.contains("base")) {
        fill.sculpt = sculptFrom(json["base"]);
    }
    return fill;
}

Construction constructionFrom(const Json& json) {
    Construction construction{.recipe = valueIn<std::string>(json, "recipe"),
                              .firstEdge = wholeNumberIn(json, "first_edge", 1),
                              .copiedEdges = idsIn(json, "copied_edges", 0),
                              .family = wholeNumberIn(json, "family", 0)};
    if (json.contains("placement")) {
        construction.placement = decltype(construction.placement)(
            valueIn<std::array<double, 12>>(json, "placement").data());
    }
    const Json& arguments = member(json, "arguments");
    for (const Parameter& parameter : recipeNamed(construction.recipe).parameters) {
        const std::string name(parameter.name);
        const Json& values = optionalListIn(arguments, name.c_str());
        if (values.empty() && (parameter.required() || !parameter.preset.empty())) {
            fail("the argument \"{}\" is missing", name);
        }
        for (const Json& value : values) {
            construction.arguments[name].push_back(valueFrom(value, parameter));
        }
    }
    return construction;
}

Finish finishFrom(const Json& json) {
    Finish finish;
    for (const Json& record : optionalListIn(json, "rows")) {
        finish.rows.push_back(
            {wholeNumberIn(record, "neighbour", 1),
             {indexIn(record, "own_border", 3), indexIn(record, "their_border", 3),
              valueIn<bool>(record, "opposed"),
              choiceIn<RowContinuity>(record, "continuity", rowContinuityNames)}});
    }
    if (json.contains("symmetry")) {
        const std::vector<std::int64_t> borders = idsIn(json["symmetry"], "borders", 0, 3);
        finish.symmetry = {wholeNumberIn(json["symmetry"], "mirror", 1),
                           std::vector<int>(borders.begin(), borders.end())};
    }
    finish.flipped = json.contains("flipped") && valueIn<bool>(json, "flipped");
    if (json.contains("trimming")) {
        finish.trimming = trimmingFrom(json["trimming"]);
    }
    for (const Json& record : optionalListIn(json, "edges")) {
        finish.edges.push_back(edgeEditFrom(record));
    }
    for (const Json& record : optionalListIn(json, "crossings")) {
        finish.crossings.push_back({sideFrom(record), wholeNumberIn(record, "own_edge", 1),
                                    valueIn<bool>(record, "keep_left"),
                                    positiveIn(record, "tolerance")});
    }
    for (const Json& record : optionalListIn(json, "matches")) {
        finish.sides.push_back({sideFrom(record), wholeNumberIn(record, "own_edge", 1)});
    }
    return finish;
}

} // namespace selvage::native
