#pragma once

#include "core/document/document.h"

namespace selvage {

/// A place that was pointed at, and perhaps the object that was meant.
struct Spot {
    ObjectId object = 0; ///< 0 stands for whichever is nearest.
    Vec3 point = Vec3::Zero();
};

/// The spot with its object named: if it has none, that of the nearest face.
Spot onSurface(const Document& document, Spot spot);

/// The same, among curves too.
Spot onCurveOrSurface(const Document& document, Spot spot);

} // namespace selvage
