#pragma once

#include "core/analysis/joins.h"
#include "core/document/document.h"

namespace selvage::test {

/// For each edge between two faces, whether their normals are within one degree along it.
using SmoothEdges = std::map<EdgeId, bool>;
SmoothEdges smoothEdgesOf(const Document& document);

/// The faces that have a smooth join.
std::vector<ObjectId> smoothlyJoinedFaces(const Document& document, const SmoothEdges& smooth);

/// Of what each side's continuity asks for, but for 2% of the side round corners that disagree.
JoinError errorAlongSides(const Document& document, const Entry& fill);

struct Refill {
    std::string refusal; ///< Empty if a surface was built.
    bool folded = false;
    JoinError error;

    bool exact() const {
        return error.gap <= 1e-8 && error.angle <= 1e-6 && error.curvature <= 1e-8;
    }
    bool succeeded() const { return refusal.empty() && !folded && exact(); }
};

/// Deletes a face and fills its loops: with G2 where it joined smoothly, with G0 along its creases,
/// and with a plain curve in place of each free edge.
Refill refill(Document& document, ObjectId face, const SmoothEdges& smooth);

/// Whether the normal turns over between neighbouring points of a fine grid in the face.
bool isFolded(const Face& face);

} // namespace selvage::test
