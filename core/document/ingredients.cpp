#include "core/document/ingredients.h"

#include "core/construct/curves.h"
#include "core/document/edge_edits.h"

namespace selvage {

double Ingredients::positive(std::string_view name) const {
    const auto value = get<double>(name);
    if (!(value > 0)) {
        fail("the {} is {}, but must be positive", name, value);
    }
    return value;
}

std::vector<const Entry*> Ingredients::entries(std::string_view name) const {
    std::vector<const Entry*> found;
    for (const Reference& reference : all<Reference>(name)) {
        found.push_back(&inputEntry(*document_, reference.object));
    }
    return found;
}

std::vector<FacePtr> Ingredients::faces(std::string_view name) const {
    std::vector<FacePtr> found;
    for (const Entry* input : entries(name)) {
        if (input->face) {
            found.push_back(input->face);
        }
    }
    if (found.empty()) {
        fail("none of those objects has a surface");
    }
    return found;
}

FacePtr Ingredients::face(std::string_view name) const {
    const Entry& input = entry(name);
    const FacePtr& own = stage_ == Stage::Source ? input.source : input.face;
    if (!own) {
        input.refuse("is no surface");
    }
    return std::make_shared<const Face>(
        Face{own->surface, own->loops, get<Reference>(name).flipped});
}

const NurbsSurface& Ingredients::nurbs(std::string_view name) const {
    const auto* surface = dynamic_cast<const NurbsSurface*>(face(name)->surface.get());
    if (surface == nullptr) {
        fail("'{}' is an ABC-surface, and this needs an ordinary one", entry(name).object.name);
    }
    return *surface;
}

EdgeCurve Ingredients::edgeOf(const Reference& reference) const {
    const Entry& input = inputEntry(*document_, reference.object);
    const std::optional<Face> own = faceWithEdge(input, reference.edge);
    if (!own) {
        fail("'{}' {}", input.object.name,
             input.face ? "no longer has the edge that was picked" : "has no surface");
    }
    return {std::make_shared<const Face>(Face{own->surface, own->loops, reference.flipped}),
            *own->trimOn(reference.edge)};
}

NurbsCurve3 Ingredients::curveOf(const Reference& reference) const {
    if (reference.edge != noEdge) {
        const EdgeCurve own = edgeOf(reference);
        return own.asNurbs(1e-7 * own.path().roughLength());
    }
    const NurbsCurve3& whole = *inputCurve(*document_, reference.object, reference.curve);
    return reference.shares == Interval()
               ? whole
               : whole.part({nearestBreak(whole, whole.domain().at(reference.shares.from)),
                             nearestBreak(whole, whole.domain().at(reference.shares.to))});
}

std::vector<NurbsCurve3> Ingredients::curves(std::string_view name) const {
    std::vector<NurbsCurve3> found;
    for (const Reference& reference : all<Reference>(name)) {
        found.push_back(curveOf(reference));
    }
    return found;
}

} // namespace selvage
