#include "core/document/spot.h"

#include "core/shape/nearest_point.h"
#include "core/spline/descent.h"

namespace selvage {

Spot onSurface(const Document& document, Spot spot) {
    if (spot.object == 0) {
        const Faces faces = document.faces();
        if (faces.owners.empty()) {
            fail("there is no surface to pick");
        }
        spot.object =
            faces.owners[NearestPointFinder(faces.model.faces()).nearest(spot.point).face];
    }
    if (const Entry& entry = document.at(spot.object); !entry.source && !entry.face) {
        entry.refuse("is no surface");
    }
    return spot;
}

Spot onCurveOrSurface(const Document& document, Spot spot) {
    if (spot.object != 0) {
        return spot;
    }
    const Faces faces = document.faces();
    const FacePoint onFace = NearestPointFinder(faces.model.faces()).nearest(spot.point);
    double least = onFace.distance;
    spot.object = onFace.face < 0 ? 0 : faces.owners[onFace.face];
    for (const auto& [id, entry] : document.entries()) {
        for (const CurvePtr& curve : entry->curves) {
            const double distance =
                (curve->evaluate(nearestOnCurve(*curve, spot.point)).value - spot.point).norm();
            if (distance < least && !entry->object.hidden) {
                least = distance;
                spot.object = id;
            }
        }
    }
    if (spot.object == 0) {
        fail("there is no curve or surface");
    }
    return spot;
}

} // namespace selvage
