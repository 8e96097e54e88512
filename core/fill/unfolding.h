#pragma once

#include "core/fill/flat_border.h"

namespace selvage {

/// Spans a single loop with triangles and opens them out flat, which gives each sample its `uv` and
/// `inward`. All lengths are kept, so a strip keeps its width however it bends and twists.
void unfoldTriangles(FlatBorder& flat);

} // namespace selvage
