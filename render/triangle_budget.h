#pragma once

#include "render/gl_objects.h"

namespace selvage {

/// Keeps moving frames near a number of triangles that a software renderer draws fluently, by
/// counting each frame's and coarsening the next.
class TriangleBudget {
public:
    /// The factor on the errors that tessellation may leave; at least 1.
    double coarseness() const { return coarseness_; }

    void beginCounting();
    static void endCounting() { glEndQuery(GL_PRIMITIVES_GENERATED); }

private:
    GlQuery query_;
    bool counted_ = false;
    double coarseness_ = 1;
};

} // namespace selvage
