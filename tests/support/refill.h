#pragma once

#include "core/analysis/joins.h"
#include "core/command/editor.h"

namespace selvage::test {

/// The faces that meet a neighbour along every edge, with normals within one degree.
std::vector<std::string> smoothlyJoinedFaces(const Document& document);

struct Refill {
    std::string refusal; ///< Empty if a surface was built.
    bool folded = false;
    JoinError error; ///< Along the sides, but for 2% of each round every corner.

    bool exact() const {
        return error.gap <= 1e-8 && error.angle <= 1e-6 && error.curvature <= 1e-8;
    }
    bool succeeded() const { return refusal.empty() && !folded && exact(); }
};

/// Deletes a face and fills its loops with curvature continuity.
Refill refill(Editor& editor, const std::string& face);

/// Whether the normal turns over between neighbouring points of a fine grid in the face.
bool isFolded(const Face& face);

} // namespace selvage::test
