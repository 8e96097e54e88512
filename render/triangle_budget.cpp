#include "render/triangle_budget.h"

#include <algorithm>
#include <cmath>

namespace selvage {

void TriangleBudget::beginCounting() {
    constexpr double wantedTriangles = 7500;
    if (std::exchange(counted_, true)) {
        GLuint triangles = 0;
        glGetQueryObjectuiv(query_.name(), GL_QUERY_RESULT, &triangles);
        const double excess = triangles / wantedTriangles;
        // Small differences are let be, or the picture would shimmer.
        if (excess > 1.15 || excess < 0.75) {
            coarseness_ = std::clamp(coarseness_ * std::sqrt(excess), 1.0, 8.0);
        }
    }
    glBeginQuery(GL_PRIMITIVES_GENERATED, query_.name());
}

} // namespace selvage
