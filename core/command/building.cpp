#include "core/command/building.h"

#include "core/base/placed_error.h"
#include "core/base/text.h"
#include "core/document/joining.h"
#include "core/document/nets.h"
#include "core/document/torn_joins.h"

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

void requireShapeable(const Invocation& call, ObjectId id) {
    if (makeShapeable(call.document(), id)) {
        call.report.notes.push_back(fmt::format("'{}' has been detached, so that it can be shaped",
                                                call.document().at(id).object.name));
    }
}

Lights lightsGiven(const Invocation& call) {
    const Lights usual;
    return {call.arguments.optional<Vec3>("toward").value_or(usual.toward),
            call.arguments.optional<Vec3>("tubes").value_or(usual.along),
            call.arguments.optional<int>("count").value_or(usual.count)};
}

std::string newName(const Invocation& call) {
    auto name = call.arguments.get<std::string>("name");
    if (call.document().find(name)) {
        fail("the name '{}' is taken", name);
    }
    return name;
}

void finishNew(const Invocation& call, std::span<const ObjectId> ids) {
    for (const ObjectId id : ids) {
        requireBuilt(call, id);
        std::ranges::copy(call.document().at(id).figures, std::back_inserter(call.report.figures));
    }
    joinWhereTheyMeet(call.document(), ids);
    call.report.made.insert(call.report.made.end(), ids.begin(), ids.end());
}

void reportOpenedJoins(const Invocation& call, int opened) {
    if (opened > 0) {
        call.report.notes.push_back("That opened " + counted(opened, "join"));
    }
}

void reshaping(const Invocation& call, const std::function<void()>& edit) {
    const Faces before = call.document().faces();
    edit();
    reportOpenedJoins(call, partTornJoins(call.document(), before));
}

} // namespace selvage
