#include "core/document/extent.h"

namespace selvage {

Box3 boundsOfCurvesAndMeshes(const Document& document) {
    Box3 box;
    for (const auto& [id, entry] : document.entries()) {
        if (entry->object.hidden) {
            continue;
        }
        for (const CurvePtr& curve : entry->curves) {
            for (const double t :
                 subdivided(curve->breaks(), std::max(4, 128 / count(curve->breaks())))) {
                box.extend(curve->evaluate(t).value);
            }
        }
        if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry->object.definition)) {
            for (const Vec3& position : (*mesh)->positions) {
                box.extend(position);
            }
        }
    }
    return box;
}

} // namespace selvage
