#pragma once

#include "core/document/document.h"

namespace selvage {

/// Redoes one stage of an entry from its inputs in `document`, and drops the later ones. The result
/// depends on nothing else, so a reopened file gives the same shape. Throws an Error on failure.
void derive(ObjectId id, Stage stage, const Document& document, Entry& entry);

/// Throws an Error unless the entry can be the base of an ABC-surface.
void requireMatchable(const Entry& entry);

} // namespace selvage
