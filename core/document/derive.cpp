#include "core/document/derive.h"

#include "core/abc/abc_fill.h"

namespace selvage {
namespace {

Neighbour neighbourOf(const FillSide& side, const Document& document) {
    if (!document.entries().contains(side.neighbour)) {
        fail("one of its neighbours has been deleted");
    }
    const Entry& entry = document.at(side.neighbour);
    if (!entry.face) {
        fail("its neighbour '{}' has no surface", entry.object.name);
    }
    for (const Loop& loop : entry.face->loops) {
        if (const auto trim = std::ranges::find(loop, side.edge, &Trim::edge); trim != loop.end()) {
            return {entry.face, *trim, side.againstTrim, side.continuity};
        }
    }
    fail("its neighbour '{}' no longer has the edge that it joined", entry.object.name);
}

} // namespace

FacePtr derive(const Object& object, const Document& document) {
    std::vector<Neighbour> neighbours;
    for (const FillSide& side : std::get<Fill>(object.definition).sides) {
        neighbours.push_back(neighbourOf(side, document));
    }
    return std::make_shared<const Face>(abcFill(neighbours));
}

} // namespace selvage
