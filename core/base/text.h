#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace selvage {

inline bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

/// Such as "1 side" and "3 sides".
std::string counted(int number, std::string_view noun);

std::string lowercase(std::string_view text);

/// The pieces between any of `separators`, without empty ones.
std::vector<std::string_view> splitAt(std::string_view text, std::string_view separators);

std::string_view trimmed(std::string_view text);

/// A finite number in any locale; also with a leading + or a Fortran exponent, as in 1.5D+02.
std::optional<double> tryNumber(std::string_view text);

/// These throw an Error that quotes the text.
double parseNumber(std::string_view text);
int parseInteger(std::string_view text);

/// The start of some input, made safe to show in a message.
std::string excerpt(std::string_view text);

/// `text` with each control character, such as a line end, replaced by a space.
std::string onOneLine(std::string_view text);

} // namespace selvage
