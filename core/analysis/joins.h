#pragma once

#include "core/shape/continuity.h"
#include "core/shape/model.h"

namespace selvage {

/// The worst differences between two faces along an edge.
struct JoinError {
    double gap = 0;       ///< In mm.
    double angle = 0;     ///< Between the normals, in degrees.
    double curvature = 0; ///< In normal curvature, over all directions, per mm.

    void include(const JoinError& other) {
        gap = std::max(gap, other.gap);
        angle = std::max(angle, other.angle);
        curvature = std::max(curvature, other.curvature);
    }
};

struct Join {
    std::array<int, 2> faces{};
    EdgeId edge = noEdge;
    JoinError error;
    double largestCurvature = 0; ///< Of either face along the edge, per mm.
};

struct JoinTolerance {
    double gap = 0.01;
    double angle = 0.1;
    /// Of the join's largest curvature. A difference below 1e-6 per mm always passes.
    double relativeCurvature = 0.01;

    bool accepts(const Join& join, Continuity continuity) const;
};

/// Compares two uses of an edge on the exact surfaces, at samples and then round the worst ones.
Join measureJoin(const Model& model, TrimRef first, TrimRef second);

/// Every join of the model, or with `face` only those of that face.
std::vector<Join> measureJoins(const Model& model, int face = -1);

} // namespace selvage
