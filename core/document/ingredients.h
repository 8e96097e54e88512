#pragma once

#include "core/document/needs.h"

namespace selvage {

/// A construction's arguments, with the geometry that they refer to. Each throws an Error if an
/// input is gone, has failed, or is of the wrong kind.
class Ingredients : public Construction {
public:
    Ingredients(const Construction& construction, const Document& document, Stage stage)
        : Construction(construction), document_(&document), stage_(stage) {}

    const Document& document() const { return *document_; }
    double positive(std::string_view name) const;
    double tolerance() const { return positive("tolerance"); }
    template <class Enum>
    Enum choice(std::string_view name) const {
        return static_cast<Enum>(get<int>(name));
    }

    const Entry& entry(std::string_view name) const {
        return inputEntry(*document_, get<Reference>(name).object);
    }
    std::vector<const Entry*> entries(std::string_view name) const;
    /// Of those inputs that have one. Throws an Error if none has.
    std::vector<FacePtr> faces(std::string_view name) const;
    FacePtr face(std::string_view name) const;
    const NurbsSurface& nurbs(std::string_view name) const;
    EdgeCurve edge(std::string_view name) const { return edgeOf(get<Reference>(name)); }
    /// A curve, or an edge as one.
    NurbsCurve3 curve(std::string_view name) const { return curveOf(get<Reference>(name)); }
    NurbsCurve3 curveOf(const Reference& reference) const;
    std::vector<NurbsCurve3> curves(std::string_view name) const;

    /// Whether matches of the latest edition will finish what is built.
    bool matched = false;

private:
    EdgeCurve edgeOf(const Reference& reference) const;

    const Document* document_;
    Stage stage_;
};

} // namespace selvage
