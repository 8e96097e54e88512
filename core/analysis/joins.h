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

/// A radius of ten kilometres. Less curvature than this is round-off, per mm.
inline constexpr double flatCurvature = 1e-7;

inline constexpr std::array joinMeasures{&JoinError::gap, &JoinError::angle, &JoinError::curvature};

struct Join {
    std::array<int, 2> faces{};
    EdgeId edge = noEdge;
    JoinError error;
    double largestCurvature = 0; ///< Of either face along the edge, per mm.
    std::array<Vec3, 3> places;  ///< Where each of `joinMeasures` is worst.

    double relativeCurvature() const {
        return error.curvature / std::max(largestCurvature, flatCurvature);
    }
};

inline constexpr std::array<std::string_view, 4> joinClassNames{"open", "g0", "g1", "g2"};

struct JoinTolerance {
    double gap = 0.01;
    double angle = 0.1;
    /// Of the join's largest curvature. A difference below `flatCurvature` always passes.
    double relativeCurvature = 0.01;

    bool accepts(const Join& join, Continuity continuity) const;
    /// An index of `joinClassNames`.
    int classOf(const Join& join) const;
    bool operator==(const JoinTolerance&) const = default;
};

inline constexpr JoinTolerance strictJoinTolerance{.gap = 0.001, .angle = 0.016};

/// Compares two uses of an edge on the exact surfaces, in each knot span of either, and then round
/// the worst places.
Join measureJoin(const Model& model, TrimRef first, TrimRef second);

/// The same for two trims that run the same way, with their faces on the same side.
JoinError measureOverlap(const Model& model, TrimRef first, TrimRef second);

/// The two uses of each join of the model, or with `face` of that face.
std::vector<std::array<TrimRef, 2>> joinedTrims(const Model& model, int face = -1);

/// Every join of the model, or with `face` only those of that face.
std::vector<Join> measureJoins(const Model& model, int face = -1);

} // namespace selvage
