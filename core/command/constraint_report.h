#pragma once

#include "core/command/command.h"

namespace selvage {

/// Names the constraints that an edit has left unmet. With `offer`, it tries whether more control
/// points would meet them, and if so offers the command for that.
void reportUnmetConstraints(const Document& before, const Document& after, bool offer,
                            Report& report);

} // namespace selvage
