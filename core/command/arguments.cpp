#include "core/command/arguments.h"

#include "core/base/text.h"

#include <fmt/format.h>

namespace selvage {
namespace {

std::vector<double> numberList(std::string_view text) {
    std::vector<double> numbers;
    for (const std::string_view number : splitAt(text, ", ")) {
        numbers.push_back(parseNumber(number));
    }
    return numbers;
}

Vec3 pointFrom(std::string_view text) {
    const std::vector<double> numbers = numberList(text);
    if (numbers.size() != 3) {
        fail("'{}' is not a point; write it as x,y,z without blanks", excerpt(text));
    }
    return Vec3(numbers.data());
}

bool switchFrom(const std::string& text) {
    if (text != "yes" && text != "no") {
        fail("'{}' is neither yes nor no", excerpt(text));
    }
    return text == "yes";
}

PointRef controlPointFrom(std::string_view text, const Document& document) {
    const std::size_t bracket = text.rfind('[');
    if (bracket == std::string_view::npos || !text.ends_with(']')) {
        fail("'{}' is not a control point; write it as name[i,j]", excerpt(text));
    }
    const ObjectId id = document.named(text.substr(0, bracket));
    const Entry& entry = document.at(id);
    const Object& object = entry.object;
    if (entry.controlPoints().empty()) {
        fail("'{}' is a {}, and has no control points to move{}", object.name, object.type(),
             object.construction() != nullptr ? "; move its inputs, or detach it" : "");
    }
    const auto [rows, columns] = entry.netSize();
    std::vector<std::string_view> indices = splitAt(text.substr(bracket), "[,]");
    std::vector<int> sizes = rows > 1 ? std::vector{rows, columns} : std::vector{columns};
    int first = 0;
    if (!indices.empty() && indices[0].starts_with("side")) {
        const int side = parseInteger(indices[0].substr(4));
        const auto ribbon = std::ranges::find(entry.ribbons, side - 1, &RibbonHandles::side);
        if (ribbon == entry.ribbons.end()) {
            fail("'{}' has no free ribbon on side {}; only a fill's G0 sides have one", object.name,
                 side);
        }
        first =
            rows * columns + freeRibbonPoints * static_cast<int>(ribbon - entry.ribbons.begin());
        indices.erase(indices.begin());
        sizes = {freeRibbonPoints};
    } else if (!indices.empty() && indices[0] == "guide") {
        first = entry.firstGuidePoint();
        if (first == count(entry.controlPoints())) {
            fail("'{}' has no guide points of its own", object.name);
        }
        indices.erase(indices.begin());
        sizes = {count(entry.controlPoints()) - first};
    }
    if (indices.size() != sizes.size()) {
        fail("a control point of '{}' takes {}", object.name,
             sizes.size() == 2 ? "two indices" : "one index");
    }
    PointRef point{id, 0};
    for (int i = 0; i < count(sizes); ++i) {
        const int index = parseInteger(indices[i]);
        if (index < 0 || index >= sizes[i]) {
            fail("in '{}', {} is not from 0 to {}", excerpt(text), index, sizes[i] - 1);
        }
        point.index = point.index * sizes[i] + index;
    }
    point.index += first;
    return point;
}

Spot spotFrom(std::string_view text, const Document& document) {
    if (const std::optional<ObjectId> id = document.find(text)) {
        // A curve's name alone stands for its end, and a surface's for its middle.
        const Entry& entry = document.at(*id);
        if (entry.face) {
            return {*id, entry.face->surface->evaluate(trimBounds(*entry.face).center()).value};
        }
        return {*id, entry.curves.empty()
                         ? Vec3::Zero()
                         : entry.curves[0]->evaluate(entry.curves[0]->domain().to).value};
    }
    const std::size_t at = text.rfind('@');
    if (at == std::string_view::npos && text.find(',') == std::string_view::npos) {
        document.named(text);
    }
    return at == std::string_view::npos
               ? Spot{0, pointFrom(text)}
               : Spot{document.named(text.substr(0, at)), pointFrom(text.substr(at + 1))};
}

Vec3 directionFrom(const std::string& text) {
    const std::size_t axis =
        std::string_view("xyz").find(lowercase(text.substr(text.starts_with('-') ? 1 : 0)));
    if (text.size() == (text.starts_with('-') ? 2 : 1) && axis < 3) {
        return (text.starts_with('-') ? -1 : 1) * Vec3::Unit(static_cast<int>(axis));
    }
    if (!(pointFrom(text).norm() > 0)) {
        fail("a direction must not be zero");
    }
    return pointFrom(text);
}

int choiceFrom(const std::string& text, std::span<const std::string_view> choices) {
    const auto found = std::ranges::find(choices, lowercase(text));
    if (found == choices.end()) {
        fail("'{}' is not one of {}", excerpt(text), fmt::join(choices, ", "));
    }
    return static_cast<int>(found - choices.begin());
}

std::any converted(const Parameter& parameter, const std::string& text, const Document& document,
                   const std::filesystem::path& folder) {
    switch (parameter.type) {
    case Parameter::Type::Text:
        return text;
    case Parameter::Type::File:
        return folder / text;
    case Parameter::Type::Number:
    case Parameter::Type::Length:
    case Parameter::Type::Millimetres:
        return parseNumber(text);
    case Parameter::Type::Integer:
        return parseInteger(text);
    case Parameter::Type::Uv:
        if (const std::size_t size = numberList(text).size(); size != 2 && size != 3) {
            fail("'{}' is neither u,v nor x,y,z", excerpt(text));
        }
        return numberList(text);
    case Parameter::Type::Numbers:
        return numberList(text);
    case Parameter::Type::Share:
        if (const double share = parseNumber(text); share < 0 || share > 1) {
            fail("{} is not from 0 to 1", share);
        }
        return parseNumber(text);
    case Parameter::Type::Point:
    case Parameter::Type::Position:
        return pointFrom(text);
    case Parameter::Type::Switch:
        return switchFrom(lowercase(text));
    case Parameter::Type::Continuity:
        return continuityNamed(lowercase(text));
    case Parameter::Type::Colour:
        return parseColour(text);
    case Parameter::Type::Object:
        return document.named(text);
    case Parameter::Type::ControlPoint:
        return controlPointFrom(text, document);
    case Parameter::Type::Choice:
        return choiceFrom(text, parameter.choices);
    case Parameter::Type::Direction:
        return directionFrom(text);
    case Parameter::Type::Curve:
        if (const Entry& entry = document.at(document.named(text)); entry.curves.empty()) {
            entry.refuse("is no curve");
        }
        return document.named(text);
    case Parameter::Type::Place:
    case Parameter::Type::Surface:
    case Parameter::Type::Edge:
    case Parameter::Type::EdgeOrCurve:
        return spotFrom(text, document);
    }
    return {};
}

} // namespace

std::string spotWord(const Document& document, const Spot& spot) {
    return fmt::format("{}@{:.7g},{:.7g},{:.7g}", asWord(document.at(spot.object).object.name),
                       spot.point.x(), spot.point.y(), spot.point.z());
}

std::string controlPointWord(const Document& document, PointRef point) {
    const Entry& entry = document.at(point.object);
    const std::string name = asWord(entry.object.name);
    const auto [rows, columns] = entry.netSize();
    if (point.index >= entry.firstGuidePoint()) {
        return fmt::format("{}[guide,{}]", name, point.index - entry.firstGuidePoint());
    }
    if (const int beyond = point.index - rows * columns; beyond >= 0) {
        return fmt::format("{}[side{},{}]", name, entry.ribbons[beyond / freeRibbonPoints].side + 1,
                           beyond % freeRibbonPoints);
    }
    return rows == 1 ? fmt::format("{}[{}]", name, point.index)
                     : fmt::format("{}[{},{}]", name, point.index / columns, point.index % columns);
}

std::any argumentFrom(const Parameter& parameter, const std::string& text, const Document& document,
                      const std::filesystem::path& folder) {
    return withContext(parameter.name,
                       [&] { return converted(parameter, text, document, folder); });
}

Arguments::Arguments(std::span<const Parameter> parameters, std::span<const Word> words,
                     const Document& document, const std::filesystem::path& folder) {
    const auto isOpen = [&](const Parameter& parameter) {
        return parameter.repeats() || !has(parameter.name);
    };
    for (const Word& word : words) {
        const auto parameter = word.key.empty()
                                   ? std::ranges::find_if(parameters, isOpen)
                                   : std::ranges::find(parameters, word.key, &Parameter::name);
        if (parameter == parameters.end() && word.key.empty()) {
            fail("'{}' is one argument too many", excerpt(word.text));
        }
        if (parameter == parameters.end()) {
            fail("there is no argument named '{}'", excerpt(word.key));
        }
        if (!isOpen(*parameter)) {
            fail("'{}' is given twice", parameter->name);
        }
        values_.emplace_back(parameter->name,
                             argumentFrom(*parameter, word.text, document, folder));
    }
    for (const Parameter& parameter : parameters) {
        if (parameter.required() && !has(parameter.name)) {
            fail("'{}' is missing. {}", parameter.name, parameter.help);
        }
    }
}

std::optional<double> Arguments::positive(std::string_view name) const {
    const std::optional<double> value = optional<double>(name);
    if (value && !(*value > 0)) {
        fail("the {} is {}, but must be positive", name, *value);
    }
    return value;
}

bool Arguments::has(std::string_view name) const {
    return std::ranges::any_of(values_, [&](const auto& value) { return value.first == name; });
}

} // namespace selvage
