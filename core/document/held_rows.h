#pragma once

#include "core/document/document.h"

namespace selvage {

/// Applies an object's row matches and symmetry to its source or curve.
void holdRows(const Document& document, Entry& entry);

BezierTriangle withRowsJoined(BezierTriangle triangle, std::span<const RowMatch> matches,
                              const Document& document);

} // namespace selvage
