#include "core/approximate/edge_tolerances.h"

namespace selvage {
namespace {

/// Whether two uses of an edge meet at an angle all along it.
bool isSharp(const TrimPath& first, const TrimPath& second) {
    constexpr int steps = 24;
    const SampledPath other(second);
    return std::ranges::all_of(subdivided({0, 1}, steps), [&](double share) {
        const LocalShape own = first.shape(first.range().at(share));
        return own.normal.cross(second.shape(other.nearest(own.point)).normal).norm() > radians(1);
    });
}

} // namespace

FaceTolerance toleranceOf(const Model& model, int face, const SettledErrors& settled,
                          const SurfaceError& tolerance, double share) {
    // The rest is left for the trims, which are fitted too.
    const Vec3 whole = 0.9 * tolerance.asVector();
    FaceTolerance shared{.inside = tolerance};
    forEachTrim(model, face, [&](TrimRef ref, const Trim& trim) {
        if (trim.collapsed()) {
            return;
        }
        Vec3 allowed = whole;
        for (const TrimRef other : model.edges()[model.findEdge(trim.edge)].uses) {
            const std::optional<SurfaceError>& used = settled[other.face];
            if (other == ref || (used && used->distance == 0)) {
                continue;
            }
            // What a neighbour has used inside may be more than it has on this edge.
            Vec3 left = used
                            ? (whole - used->asVector()).cwiseMax((1 - largestShare) * whole).eval()
                            : (share * whole).eval();
            if (isSharp(model.path(ref), model.path(other))) {
                left.tail<2>() = whole.tail<2>();
            }
            allowed = allowed.cwiseMin(left);
        }
        shared.edges[trim.edge] = {allowed[0], allowed[1], allowed[2]};
    });
    return shared;
}

} // namespace selvage
