#include "core/analysis/measures.h"

#include "core/base/parallel.h"
#include "core/shape/integrals.h"
#include "core/shape/nearest_point.h"

#include <numeric>

namespace selvage {
namespace {

/// From far enough along an axis, the nearest point is the extreme one.
Box3 boundsOfFace(const FacePtr& face) {
    const Box3 rough = roughBounds(*face);
    const NearestPointFinder finder({face});
    Box3 box;
    for (int axis = 0; axis < 3; ++axis) {
        for (const double side : {-1.0, 1.0}) {
            const Vec3 far = rough.center() + side * 1e6 * diagonalOf(rough) * Vec3::Unit(axis);
            box.extend(face->surface->evaluate(finder.nearest(far).uv).value);
        }
    }
    return box;
}

} // namespace

double totalArea(const Model& model) {
    std::vector<double> areas(model.faces().size());
    parallelFor(count(areas),
                [&](int face) { areas[face] = integrate(*model.faces()[face]).area; });
    return std::accumulate(areas.begin(), areas.end(), 0.0);
}

double enclosedVolume(const Model& model) {
    const Vec3 apex = roughBounds(*model.faces().front()).center();
    std::vector<double> cones(model.faces().size());
    parallelFor(count(cones),
                [&](int face) { cones[face] = integrate(*model.faces()[face], apex).volume; });
    return std::abs(std::accumulate(cones.begin(), cones.end(), 0.0));
}

Box3 exactBounds(const Model& model) {
    std::vector<Box3> boxes(model.faces().size());
    parallelFor(count(boxes), [&](int face) { boxes[face] = boundsOfFace(model.faces()[face]); });
    Box3 all;
    for (const Box3& box : boxes) {
        all.extend(box);
    }
    return all;
}

} // namespace selvage
