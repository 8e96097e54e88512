#pragma once

#include "core/shape/continuity.h"
#include "core/shape/face.h"
#include "core/spline/nurbs_surface.h"

#include <optional>

namespace selvage {

/// How large a fitted net is: of given counts, or as small as comes within a tolerance.
struct NetSize {
    std::array<int, 2> counts{};
    std::optional<double> within;
    int degree = 3;
};

/// Tries larger and larger nets up to `most` each way. `error` fits one, and tells how far off it
/// is. The last call is for the net that it chooses. Throws an Error if none will do.
void chooseNet(const NetSize& size, int fewest, std::array<int, 2> most,
               const std::function<double(std::array<int, 2>)>& error);

struct SurfaceNearPoints {
    NurbsSurface surface;
    std::vector<Vec2> places; ///< Of the points' feet.
    double largest = 0;       ///< Of their distances.
    double typical = 0;       ///< Their root mean square.
};

/// `places` are the points' first guesses in the unit square. From a `fairness` of 0 to one of 1
/// the waves that are evened out grow to the size of the whole.
SurfaceNearPoints surfaceNearPoints(std::span<const Vec3> points, const std::vector<Vec2>& places,
                                    const NetSize& size, double fairness);

/// A polynomial face with the same trims and edges, whose natural borders follow the face's as
/// closely as its net allows, up to a continuity. Its parameters are free to differ (Wahu et al.);
/// `rounds` of 0 keeps them.
Face rebuiltFace(const Face& face, std::array<int, 2> counts, int degree, Continuity borders,
                 int rounds = 10);

} // namespace selvage
