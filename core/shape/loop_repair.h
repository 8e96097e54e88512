#pragma once

#include "core/shape/face.h"

namespace selvage {

/// Makes the loops of a face from another system sound: gaps between trims are bridged in the
/// domain, and each loop is turned to have the face on its left.
/// Throws an Error if the loops enclose nothing.
void repairLoops(Face& face, EdgeIds& ids);

} // namespace selvage
