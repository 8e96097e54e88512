#pragma once

#include "core/command/command.h"

namespace selvage {

/// A surface that fails when it is made or changed is refused, not kept. One that is built warns
/// of the corners at which its neighbours disagree.
void requireBuilt(const Invocation& call, ObjectId id);

void reportOpenedJoins(const Invocation& call, int opened);

} // namespace selvage
