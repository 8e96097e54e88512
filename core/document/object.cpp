#include "core/document/object.h"

#include "core/base/text.h"

namespace selvage {

std::string colourText(const Colour& colour) {
    return fmt::format("#{:02x}{:02x}{:02x}", colour[0], colour[1], colour[2]);
}

Colour parseColour(std::string_view text) {
    const std::string digits = lowercase(text.substr(text.starts_with('#') ? 1 : 0));
    if (digits.size() != 6 || digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
        fail("'{}' is no colour; write it as RRGGBB in hexadecimal, such as c08040", excerpt(text));
    }
    const auto channel = [&](int at) {
        return static_cast<std::uint8_t>(std::stoi(digits.substr(at, 2), nullptr, 16));
    };
    return {channel(0), channel(2), channel(4)};
}

std::string_view Object::type() const {
    constexpr std::array<std::string_view, std::variant_size_v<Definition>> names{"surface", "fill",
                                                                                  "curve", "mesh"};
    return names[definition.index()];
}

std::vector<ObjectId> Object::inputs() const {
    std::vector<ObjectId> ids;
    if (const auto* fill = std::get_if<Fill>(&definition)) {
        for (const FillSide& side : fill->sides) {
            ids.push_back(side.neighbour);
        }
    }
    return ids;
}

const NurbsSurface* Object::nurbs() const {
    const auto* face = std::get_if<FacePtr>(&definition);
    return face != nullptr ? dynamic_cast<const NurbsSurface*>((*face)->surface.get()) : nullptr;
}

std::span<const Vec3> Object::controlPoints() const {
    if (const auto* curve = std::get_if<CurvePtr>(&definition)) {
        return (*curve)->control().points;
    }
    return nurbs() != nullptr ? std::span(nurbs()->control().points) : std::span<const Vec3>();
}

Object Object::withControlPoints(std::vector<Vec3> points) const {
    Object result = *this;
    if (const auto* curve = std::get_if<CurvePtr>(&definition)) {
        result.definition = std::make_shared<const NurbsCurve3>(
            (*curve)->basis(), ControlPoints<3>{std::move(points), (*curve)->control().weights});
    } else {
        Face face = *std::get<FacePtr>(definition);
        face.surface = std::make_shared<NurbsSurface>(nurbs()->withPoints(std::move(points)));
        result.definition = std::make_shared<const Face>(std::move(face));
    }
    return result;
}

} // namespace selvage
