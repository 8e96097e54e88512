#pragma once

#include "core/shape/face.h"

#include <span>

namespace selvage {

/// Flips faces so that joined ones have their normals on the same side. Each shell keeps the side
/// that most of its faces had. A closed shell that needed flips, or with `closedOutward` any closed
/// shell, faces outward; without it the shell round a cavity keeps facing in.
void orientAlike(std::span<Face> faces, bool closedOutward);

} // namespace selvage
