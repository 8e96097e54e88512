#pragma once

#include "core/analysis/lights.h"
#include "core/base/progress.h"
#include "core/deform/net.h"

namespace selvage {

/// What may move in a net that is faired.
struct Leeway {
    std::vector<bool> held;  ///< For each control point.
    double bound = infinity; ///< On how far any point of the shape moves, in mm.
};

/// The displacement that evens out the changes of curvature. From a `strength` of 0 to one of 1,
/// the waves that it removes grow to the length of the whole net.
Triples smoothed(const Net& net, const Leeway& leeway, double strength);

/// The displacement that makes Higashi's score of a surface least. It never makes it worse.
Triples withSmoothHighlights(const Net& net, const Leeway& leeway, const Lights& lights,
                             Progress& progress);

/// The score over all angles of the light at once, from samples in the domain: unlike that of a
/// set of lines, it changes smoothly with the shape.
double continuousScore(const Surface& surface, const Vec3& axis, int samples);

} // namespace selvage
