#pragma once

#include <string>

namespace selvage {

// These check that a decoded text is a whole file of its format, throwing an Error if not, and
// return it in the strict form that Open CASCADE's parser needs.

std::string regularStep(const std::string& text);
std::string regularIges(const std::string& text);

} // namespace selvage
