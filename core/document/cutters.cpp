#include "core/document/cutters.h"

#include "core/document/derive.h"
#include "core/document/needs.h"

namespace selvage {

ObjectId carrierOf(const Document& document, ObjectId surface) {
    const Construction* construction = inputEntry(document, surface).object.construction();
    return construction != nullptr && construction->recipe == "part"
               ? carrierOf(document, construction->get<Reference>("surface").object)
               : surface;
}

Regions regionsOf(const Document& document, ObjectId id, const Face& source,
                  std::span<const ObjectId> curves) {
    id = carrierOf(document, id);
    std::vector<Cut> cuts;
    std::vector<std::int64_t> labels;
    for (int i = 0; i < count(curves); ++i) {
        const Entry& curve = inputEntry(document, curves[i]);
        for (const auto& [surface, cut] : curve.onSurfaces) {
            if (carrierOf(document, surface) == id) {
                cuts.push_back(cut);
                labels.push_back(i + 1);
            }
        }
        if (labels.empty() || labels.back() != i + 1) {
            curve.refuse("is no curve on that surface");
        }
    }
    return {source, cuts, std::move(labels)};
}

std::vector<IntersectionArc> crossingArcs(const Document& document, ObjectId own, ObjectId other,
                                          double tolerance) {
    const Entry& older = inputEntry(document, std::min(own, other));
    const Entry& newer = inputEntry(document, std::max(own, other));
    for (const Entry* entry : {&older, &newer}) {
        if (!entry->trimmed) {
            fail("'{}' has no surface", entry->object.name);
        }
        requireMatchable(*entry);
    }
    std::vector<IntersectionArc> arcs = intersect(*older.trimmed, *newer.trimmed, tolerance);
    if (arcs.empty()) {
        fail("'{}' and '{}' do not cross", older.object.name, newer.object.name);
    }
    for (int i = 0; i < count(arcs) && own > other; ++i) {
        std::swap(arcs[i].inDomain[0], arcs[i].inDomain[1]);
    }
    return arcs;
}

std::vector<Cut> cutsOf(std::span<const IntersectionArc> arcs) {
    std::vector<Cut> cuts;
    cuts.reserve(arcs.size());
    for (const IntersectionArc& arc : arcs) {
        cuts.push_back({arc.inDomain[0], arc.range});
    }
    return cuts;
}

} // namespace selvage
