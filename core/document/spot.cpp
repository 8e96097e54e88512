#include "core/document/spot.h"

#include "core/shape/nearest_point.h"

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
    return spot;
}

} // namespace selvage
