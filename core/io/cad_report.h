#pragma once

#include "core/analysis/joins.h"
#include "core/approximate/surface_error.h"

#include <optional>
#include <string>

namespace selvage {

inline constexpr SurfaceError defaultCadTolerance{1e-3, 0.01, 0.01};
inline constexpr double finestCadTolerance = 1e-6;

/// The cells into which an exact export cut the ABC-surfaces.
struct PieceCounts {
    int exact = 0;
    int approximated = 0;
    double error = 0; ///< The largest distance of an exact piece, as a share of its face's size.
};

/// What a STEP or IGES file holds, and how closely.
struct CadReport {
    int faces = 0;
    int solids = 0;
    int freeEdges = 0;
    int curves = 0;
    int meshes = 0;
    int approximatedFaces = 0;
    int flatFaces = 0;     ///< Those of them that became planes.
    int controlPoints = 0; ///< Of the approximated faces.
    int highestDegree = 0;
    bool valid = true; ///< Whether Open CASCADE finds no fault in it.
    SurfaceError tolerance;
    SurfaceError error;
    /// The angle is that of joins that were tangent before, and likewise the curvature.
    JoinError joins;
    /// Angle and curvature are not measured within `singularRadius` mm of these.
    std::vector<Vec3> singularPoints;
    double singularRadius = 0;
    std::optional<PieceCounts> pieces;
    std::vector<std::string> warnings;

    /// The counts as a phrase, then the errors as sentences.
    std::vector<std::string> lines() const;
};

} // namespace selvage
