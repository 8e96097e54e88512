#pragma once

#include "core/document/document.h"

namespace selvage {

inline constexpr int formatVersion = 3;

/// A .selvage file's text, as docs/file-format.md describes it. It holds inputs only.
std::string documentText(const Document& document);

/// The objects of a .selvage file, not yet regenerated. Throws an Error that says what is wrong.
Document parseDocument(std::string_view text);

} // namespace selvage
