#include "core/command/building.h"

#include "core/base/placed_error.h"

namespace selvage {

void requireBuilt(const Invocation& call, ObjectId id) {
    call.document().regenerate();
    const Entry& entry = call.document().at(id);
    if (entry.errorPlace) {
        throw PlacedError(entry.error, *entry.errorPlace);
    }
    if (!entry.error.empty()) {
        throw Error(entry.error);
    }
    for (const Disagreement& corner : entry.corners) {
        call.report.warnings.push_back(
            fmt::format("the neighbours of '{}' disagree at a corner, by {}", entry.object.name,
                        corner.text()));
    }
}

void reportOpenedJoins(const Invocation& call, int opened) {
    if (opened > 0) {
        call.report.notes.push_back(
            fmt::format("The move opened {} join{}", opened, opened == 1 ? "" : "s"));
    }
}

} // namespace selvage
