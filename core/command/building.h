#pragma once

#include "core/analysis/lights.h"
#include "core/command/command.h"

namespace selvage {

/// A surface that fails when it is made or changed is refused, not kept. One that is built warns
/// of the corners at which its neighbours disagree.
void requireBuilt(const Invocation& call, ObjectId id);

/// Detaches a construction, with a note, so that its control points can be moved.
void requireShapeable(const Invocation& call, ObjectId id);

Lights lightsGiven(const Invocation& call);
Motion rotationGiven(const Invocation& call);
Motion scalingGiven(const Invocation& call);

/// The argument "name". Throws an Error if it is taken.
std::string newName(const Invocation& call);

/// Requires new objects to be built, joins them where they meet others, and has them selected.
void finishNew(const Invocation& call, std::span<const ObjectId> ids);

inline constexpr Parameter nameParameter{"name", Parameter::Type::Text, Parameter::Count::One,
                                         "A name that no other object has."};

inline std::set<ObjectId> objectSet(const Invocation& call, std::string_view name = "objects") {
    const std::vector<ObjectId> ids = call.arguments.all<ObjectId>(name);
    return {ids.begin(), ids.end()};
}

void reportOpenedJoins(const Invocation& call, int opened);

/// Runs an edit, then parts and reports the joins that it has opened.
void reshaping(const Invocation& call, const std::function<void()>& edit);

} // namespace selvage
