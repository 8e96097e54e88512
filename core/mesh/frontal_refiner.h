#pragma once

#include "core/base/progress.h"
#include "core/mesh/face_border.h"
#include "core/mesh/triangle_error.h"

namespace selvage {

/// One face's triangulation, with what judges and feeds it.
struct Refinement {
    const MeshOptions& options;
    double faceSize;
    const VertexMaker& maker;
    Triangulation& mesh;
    TriangleError& error;
    BorderTangents tangents; ///< Empty unless the border will be curved.
};

/// Adds vertices, advancing from the border inward (Rebay's frontal Delaunay method), until every
/// triangle meets the options. Returns the border vertices whose segments stood in the way.
std::vector<int> refine(Refinement refinement, const Progress& progress);

} // namespace selvage
