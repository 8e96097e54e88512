#include "core/document/object.h"

#include "core/base/text.h"

namespace selvage {
namespace {

template <class SomeSide, class SomeObject>
std::vector<SomeSide*> sidesOf(SomeObject& object) {
    std::vector<SomeSide*> all;
    const auto append = [&](auto& sides) {
        for (SomeSide& side : sides) {
            all.push_back(&side);
        }
    };
    if (auto* fill = std::get_if<Fill>(&object.definition)) {
        append(fill->sides);
    }
    append(object.finish.sides);
    append(object.finish.crossings);
    return all;
}

using ObjectVisitor = std::function<void(ObjectId&)>;
using EdgeVisitor = std::function<void(EdgeId&, EdgeId)>;

void visitIds(Construction& construction, const ObjectVisitor& object, const EdgeVisitor& edge) {
    for (auto& [name, values] : construction.arguments) {
        for (Value& value : values) {
            if (auto* reference = std::get_if<Reference>(&value)) {
                object(reference->object);
                edge(reference->edge, 1);
            }
        }
    }
    edge(construction.firstEdge, Construction::edgeBlock);
    for (EdgeId& copied : construction.copiedEdges) {
        edge(copied, 1);
    }
    if (construction.family != 0) {
        object(construction.family);
    }
}

void visitIds(Finish& finish, const ObjectVisitor& object, const EdgeVisitor& edge) {
    for (RowMatch& match : finish.rows) {
        object(match.neighbour);
    }
    if (finish.symmetry) {
        object(finish.symmetry->mirror);
    }
    if (finish.trimming) {
        std::ranges::for_each(finish.trimming->curves, object);
        edge(finish.trimming->firstEdge, Regions::edgeBlock);
    }
    for (EdgeEdit& edit : finish.edges) {
        edge(edit.edge, 1);
        for (EdgeEdit::Piece& piece : edit.pieces) {
            edge(piece.edge, 1);
        }
    }
    for (MatchedSide& side : finish.sides) {
        object(side.neighbour);
        edge(side.edge, 1);
        edge(side.ownEdge, 1);
    }
    for (Crossing& crossing : finish.crossings) {
        object(crossing.neighbour);
        edge(crossing.edge, Crossing::edgeBlock);
        edge(crossing.firstOwnEdge, Crossing::edgeBlock);
    }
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
    constexpr std::array<std::string_view, 4> names{"surface", "fill", "curve", "mesh"};
    if (mesh() && mesh()->triangles.empty()) {
        return "points";
    }
    return construction() != nullptr ? std::string_view(construction()->recipe)
                                     : names[definition.index()];
}

bool Object::isDerived() const {
    return construction() != nullptr || isFill() || finish != Finish();
}

std::vector<const Side*> Object::sides() const {
    return sidesOf<const Side>(*this);
}

std::vector<Side*> Object::sides() {
    return sidesOf<Side>(*this);
}

Edition Object::edition() const {
    Edition earliest = latestEdition;
    for (const Side* side : sides()) {
        earliest = std::min(earliest, side->edition);
    }
    return earliest;
}

void Object::update() {
    for (Side* side : sides()) {
        side->edition = latestEdition;
    }
}

FacePtr Object::givenFace() const {
    const auto* face = std::get_if<FacePtr>(&definition);
    return face != nullptr ? *face : nullptr;
}

CurvePtr Object::givenCurve() const {
    const auto* curve = std::get_if<CurvePtr>(&definition);
    return curve != nullptr ? *curve : nullptr;
}

ReferenceMeshPtr Object::mesh() const {
    const auto* own = std::get_if<ReferenceMeshPtr>(&definition);
    return own != nullptr ? *own : nullptr;
}

const NurbsSurface* Object::nurbs() const {
    const FacePtr face = givenFace();
    return face ? dynamic_cast<const NurbsSurface*>(face->surface.get()) : nullptr;
}

Object Object::withFace(Face face) const {
    Object result = *this;
    result.definition = std::make_shared<const Face>(std::move(face));
    return result;
}

Object Object::withCurve(NurbsCurve3 curve) const {
    Object result = *this;
    result.definition = std::make_shared<const NurbsCurve3>(std::move(curve));
    return result;
}

std::span<const Vec3> Object::controlPoints() const {
    if (const CurvePtr curve = givenCurve()) {
        return curve->control().points;
    }
    return nurbs() != nullptr ? std::span(nurbs()->control().points) : std::span<const Vec3>();
}

Object Object::withControlPoints(std::vector<Vec3> points) const {
    if (const CurvePtr curve = givenCurve()) {
        return withCurve({curve->basis(), {std::move(points), curve->control().weights}});
    }
    Face face = *givenFace();
    face.surface = std::make_shared<NurbsSurface>(nurbs()->withPoints(std::move(points)));
    return withFace(std::move(face));
}

void Object::forEachId(const ObjectVisitor& object, const EdgeVisitor& edge) {
    const EdgeVisitor realEdge = [&](EdgeId& id, EdgeId block) {
        if (id != noEdge) {
            edge(id, block);
        }
    };
    if (auto* fill = std::get_if<Fill>(&definition)) {
        for (FillSide& side : fill->sides) {
            object(side.neighbour);
            realEdge(side.edge, 1);
        }
        std::ranges::for_each(fill->guides, object);
    } else if (auto* made = std::get_if<Construction>(&definition)) {
        visitIds(*made, object, realEdge);
    } else if (const FacePtr given = givenFace()) {
        Face face = *given;
        for (Trim& trim : face.trims()) {
            realEdge(trim.edge, 1);
        }
        if (face.loops != given->loops) {
            definition = std::make_shared<const Face>(std::move(face));
        }
    }
    visitIds(finish, object, realEdge);
}

} // namespace selvage
