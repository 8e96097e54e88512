#include "core/io/ply_reader.h"

#include "core/base/text.h"
#include "core/io/text_input.h"

#include <bit>
#include <map>

namespace selvage {
namespace {

struct ScalarType {
    enum class Kind : char { Signed, Unsigned, Real };
    Kind kind;
    std::size_t size;
};

struct Property {
    std::string name;
    ScalarType type;
    std::optional<ScalarType> lengthType; ///< Set for a list.
};

struct Element {
    std::string name;
    int size;
    std::vector<Property> properties;
};

ScalarType scalarNamed(std::string_view name) {
    using enum ScalarType::Kind;
    static const std::map<std::string_view, ScalarType> types{
        {"char", {Signed, 1}},     {"int8", {Signed, 1}},     {"uchar", {Unsigned, 1}},
        {"uint8", {Unsigned, 1}},  {"short", {Signed, 2}},    {"int16", {Signed, 2}},
        {"ushort", {Unsigned, 2}}, {"uint16", {Unsigned, 2}}, {"int", {Signed, 4}},
        {"int32", {Signed, 4}},    {"uint", {Unsigned, 4}},   {"uint32", {Unsigned, 4}},
        {"float", {Real, 4}},      {"float32", {Real, 4}},    {"double", {Real, 8}},
        {"float64", {Real, 8}}};
    const auto found = types.find(name);
    if (found == types.end()) {
        fail("the type '{}' is unknown", excerpt(name));
    }
    return found->second;
}

std::vector<Element> takeHeader(Lines& lines) {
    if (lowercase(lines.take()) != "ply") {
        fail("this is not a PLY file: it does not begin with 'ply'");
    }
    std::vector<Element> elements;
    while (true) {
        const std::string line = lowercase(lines.take("'end_header'"));
        const std::vector<std::string_view> words = splitAt(line, " \t");
        if (words[0] == "end_header") {
            return elements;
        }
        if (words[0] == "element" && words.size() == 3) {
            elements.push_back({std::string(words[1]), parseInteger(words[2]), {}});
        } else if (words[0] == "property" && words.size() == 3 && !elements.empty()) {
            elements.back().properties.push_back(
                {std::string(words[2]), scalarNamed(words[1]), {}});
        } else if (words[0] == "property" && words.size() == 5 && !elements.empty()) {
            elements.back().properties.push_back(
                {std::string(words[4]), scalarNamed(words[3]), scalarNamed(words[2])});
        } else if (words[0] == "element" || words[0] == "property") {
            fail("'{}' is malformed", excerpt(line));
        }
    }
}

using NextValue = std::function<double(ScalarType)>;

NextValue binaryValues(std::string_view data, bool bigEndian) {
    return [data, bigEndian](ScalarType type) mutable {
        if (data.size() < type.size) {
            fail("the file is cut short");
        }
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < type.size; ++i) {
            bits = bits << 8U | static_cast<unsigned char>(data[bigEndian ? i : type.size - 1 - i]);
        }
        data.remove_prefix(type.size);
        if (type.kind == ScalarType::Kind::Real) {
            return type.size == 8 ? std::bit_cast<double>(bits)
                                  : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
        }
        const double range = std::ldexp(1.0, 8 * static_cast<int>(type.size));
        const auto value = static_cast<double>(bits);
        return type.kind == ScalarType::Kind::Signed && value >= range / 2 ? value - range : value;
    };
}

NextValue textValues(Lines& lines) {
    return [&lines, rest = std::string_view()](ScalarType) mutable {
        if (rest.empty()) {
            rest = lines.take("more data");
        }
        const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
        rest = trimmed(rest.substr(word.size()));
        return parseNumber(word);
    };
}

int asIndex(double value) {
    if (!(value >= 0 && value < 2e9 && value == std::floor(value))) {
        fail("{} is no valid index or count", value);
    }
    return static_cast<int>(value);
}

void takeItem(const Element& element, const NextValue& next, ReferenceMesh& mesh) {
    Vec3 point = Vec3::Constant(infinity);
    for (const Property& property : element.properties) {
        if (!property.lengthType) {
            const double value = next(property.type);
            if (property.name == "x" || property.name == "y" || property.name == "z") {
                point[property.name[0] - 'x'] = value;
            }
            continue;
        }
        const bool corners = element.name == "face" && property.name.starts_with("vertex_ind");
        std::array<int, 3> fan{};
        for (int i = 0, length = asIndex(next(*property.lengthType)); i < length; ++i) {
            const double value = next(property.type);
            if (!corners) {
                continue;
            }
            fan = {i == 0 ? asIndex(value) : fan[0], fan[2], asIndex(value)};
            if (i >= 2) {
                mesh.triangles.push_back(fan);
            }
        }
    }
    if (element.name != "vertex") {
        return;
    }
    if (!(point.array().abs() <= maxCoordinate).all()) {
        fail("vertex {} lacks a usable x, y or z", mesh.positions.size());
    }
    mesh.positions.push_back(point);
}

ReferenceMesh takeBody(const std::vector<Element>& elements, const NextValue& next) {
    ReferenceMesh mesh;
    for (const Element& element : elements) {
        for (int i = 0; i < element.size && !element.properties.empty(); ++i) {
            takeItem(element, next, mesh);
        }
    }
    for (const std::array<int, 3>& triangle : mesh.triangles) {
        if (std::ranges::max(triangle) >= count(mesh.positions)) {
            fail("a face uses vertex {}, but there are only {}", std::ranges::max(triangle),
                 mesh.positions.size());
        }
    }
    return mesh;
}

} // namespace

ReferenceMesh parsePly(std::string bytes) {
    const std::string_view all = bytes;
    const std::size_t headerEnd = all.find('\n', all.find("end_header"));
    const std::string_view header = all.substr(0, headerEnd);
    if (header.find("format binary") != std::string_view::npos) {
        Lines lines(header, false);
        const std::vector<Element> elements =
            lines.withLineNumber([&] { return takeHeader(lines); });
        const bool bigEndian = header.find("format binary_big") != std::string_view::npos;
        return takeBody(
            elements, binaryValues(all.substr(std::min(header.size() + 1, all.size())), bigEndian));
    }
    const std::string text = decodeText(std::move(bytes));
    Lines lines(text, false);
    return lines.withLineNumber([&] { return takeBody(takeHeader(lines), textValues(lines)); });
}

} // namespace selvage
