#pragma once

#include "core/base/linear.h"

#include <string>
#include <string_view>
#include <vector>

namespace selvage {

/// One word of a command line, without its quotes. In `name=value` the name is the key.
struct Word {
    std::string key;
    std::string text;
};

/// Splits at blanks. Double quotes keep blanks, with \" and \\ inside; a # between words begins a
/// comment.
std::vector<Word> splitWords(std::string_view line);

/// `text` as one word of a command line.
std::string asWord(std::string_view text);

std::string pointWord(const Vec3& point);

} // namespace selvage
