#pragma once

#include "core/shape/trim_region.h"
#include "tests/support/editing.h"

#include <gtest/gtest.h>

namespace selvage::test {

inline void expectExact(const JoinError& error, Continuity continuity = Continuity::G2) {
    EXPECT_LE(error.gap, 1e-8);
    EXPECT_LE(continuity >= Continuity::G1 ? error.angle : 0, 1e-6);
    EXPECT_LE(continuity >= Continuity::G2 ? error.curvature : 0, 1e-8);
}

/// At the points of a grid that lie in the face.
inline std::vector<LocalShape> shapesInside(const Face& face, int steps = 60) {
    const TrimRegion region(face);
    const Box2 box = trimBounds(face);
    std::vector<LocalShape> shapes;
    for (const double u : subdivided({box.min().x(), box.max().x()}, steps)) {
        for (const double v : subdivided({box.min().y(), box.max().y()}, steps)) {
            if (region.contains({u, v})) {
                shapes.push_back(face.shapeAt({u, v}));
            }
        }
    }
    EXPECT_GT(count(shapes), steps * steps / 10);
    return shapes;
}

inline Editor filledRing(const Ring& ring, const std::string& options = "g2") {
    Editor editor = editorOf(ring.patches);
    editor.execute("fill 0,0,0 " + options);
    return editor;
}

} // namespace selvage::test
