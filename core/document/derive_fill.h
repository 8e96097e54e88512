#pragma once

#include "core/document/document.h"

namespace selvage {

/// Throws an Error if the neighbour or its edge is gone.
Neighbour neighbourOf(const Side& side, const Document& document);

/// Builds a fill's face, its handles and its report.
void deriveFill(const Fill& fill, const Document& document, Entry& entry);

} // namespace selvage
