#include "core/document/extent.h"

namespace selvage {

Box3 boundsOfCurvesAndMeshes(const Document& document) {
    Box3 box;
    for (const auto& [id, entry] : document.entries()) {
        if (const auto* curve = std::get_if<CurvePtr>(&entry->object.definition)) {
            for (const double t : subdivided((*curve)->breaks(), 64)) {
                box.extend((*curve)->evaluate(t).value);
            }
        } else if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry->object.definition)) {
            for (const Vec3& position : (*mesh)->positions) {
                box.extend(position);
            }
        }
    }
    return box;
}

} // namespace selvage
