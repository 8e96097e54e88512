#include "core/document/object.h"

#include "core/base/text.h"

namespace selvage {
namespace {

template <class SomeSide, class SomeDefinition>
std::vector<SomeSide*> sidesOf(SomeDefinition& definition) {
    std::vector<SomeSide*> all;
    const auto append = [&](auto& sides) {
        for (SomeSide& side : sides) {
            all.push_back(&side);
        }
    };
    if (auto* fill = std::get_if<Fill>(&definition)) {
        append(fill->sides);
    } else if (auto* matched = std::get_if<Matched>(&definition)) {
        append(matched->sides);
        append(matched->crossings);
    }
    return all;
}

} // namespace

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
    constexpr std::array<std::string_view, std::variant_size_v<Definition>> names{
        "surface", "fill", "curve", "mesh", "matched"};
    return names[definition.index()];
}

std::vector<const Side*> Object::sides() const {
    return sidesOf<const Side>(definition);
}

std::vector<Side*> Object::sides() {
    return sidesOf<Side>(definition);
}

std::vector<ObjectId> Object::inputs() const {
    const auto* matched = std::get_if<Matched>(&definition);
    const std::vector<const Side*> all = sides();
    std::vector<ObjectId> ids;
    for (int i = 0; i < count(all); ++i) {
        if (matched == nullptr || i < count(matched->sides) ||
            all[i]->style.continuity > Continuity::G0) {
            ids.push_back(all[i]->neighbour);
        }
    }
    return ids;
}

FacePtr Object::source() const {
    if (const auto* matched = std::get_if<Matched>(&definition)) {
        return matched->face;
    }
    const auto* face = std::get_if<FacePtr>(&definition);
    return face != nullptr ? *face : nullptr;
}

Object Object::withSource(Face face) const {
    Object result = *this;
    auto* matched = std::get_if<Matched>(&result.definition);
    (matched != nullptr ? matched->face : std::get<FacePtr>(result.definition)) =
        std::make_shared<const Face>(std::move(face));
    return result;
}

const NurbsSurface* Object::nurbs() const {
    const FacePtr face = source();
    return face ? dynamic_cast<const NurbsSurface*>(face->surface.get()) : nullptr;
}

std::span<const Vec3> Object::controlPoints() const {
    if (const auto* curve = std::get_if<CurvePtr>(&definition)) {
        return (*curve)->control().points;
    }
    return nurbs() != nullptr ? std::span(nurbs()->control().points) : std::span<const Vec3>();
}

double Object::size() const {
    Box3 box;
    for (const Vec3& point : controlPoints()) {
        box.extend(point);
    }
    return diagonalOf(box);
}

Object Object::withControlPoints(std::vector<Vec3> points) const {
    if (const auto* curve = std::get_if<CurvePtr>(&definition)) {
        return {name, group, colour,
                std::make_shared<const NurbsCurve3>(
                    (*curve)->basis(),
                    ControlPoints<3>{std::move(points), (*curve)->control().weights})};
    }
    Face face = *source();
    face.surface = std::make_shared<NurbsSurface>(nurbs()->withPoints(std::move(points)));
    return withSource(std::move(face));
}

} // namespace selvage
