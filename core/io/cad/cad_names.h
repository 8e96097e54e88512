#pragma once

// Both formats are ASCII, and names are UTF-8.

#include <string>
#include <string_view>

namespace selvage {

/// A whole STEP file, with each run of other characters as a \X2\ directive.
std::string asciiStep(std::string_view text);

/// IGES has no escapes of its own, so other bytes are written as in a URL: %C3%BC.
std::string igesEscaped(std::string_view name);
std::string igesUnescaped(std::string_view name);

} // namespace selvage
