#include "core/base/text.h"

#include "core/base/error.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace selvage {
namespace {

bool isControl(char c) {
    return static_cast<unsigned char>(c) < ' ' || c == '\x7f';
}

std::optional<double> plainNumber(std::string_view text) {
    double value = 0;
    const char* last = std::to_address(text.end());
    const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
    if (error != std::errc() || end != last || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

} // namespace

std::string counted(int number, std::string_view noun) {
    return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return result;
}

std::vector<std::string_view> splitAt(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (auto start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const auto end = text.find_first_of(separators, start);
        pieces.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return pieces;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n\f\v\x1a";
    const auto start = text.find_first_not_of(blanks);
    return start == std::string_view::npos
               ? ""
               : text.substr(start, text.find_last_not_of(blanks) - start + 1);
}

std::optional<double> tryNumber(std::string_view text) {
    if (const std::optional<double> value = plainNumber(text)) {
        return value;
    }
    constexpr std::string_view typesetMinus = "\u2212";
    std::string plain = lowercase(text);
    std::ranges::replace(plain, 'd', 'e');
    if (plain.starts_with(typesetMinus)) {
        plain.replace(0, typesetMinus.size(), 1, '-');
    }
    return plainNumber(
        std::string_view(plain).substr(plain.starts_with('+') && !plain.starts_with("+-") ? 1 : 0));
}

double parseNumber(std::string_view text) {
    const std::optional<double> value = tryNumber(text);
    if (!value) {
        fail("'{}' is not a number", excerpt(text));
    }
    return *value;
}

int parseInteger(std::string_view text) {
    const std::optional<double> value = tryNumber(text);
    if (!value || *value != std::floor(*value)) {
        fail("'{}' is not a whole number", excerpt(text));
    }
    if (std::abs(*value) > std::numeric_limits<int>::max()) {
        fail("{} is too large", excerpt(text));
    }
    return static_cast<int>(*value);
}

std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 48);
    while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
        ++length;
    }
    return onOneLine(text.substr(0, length)) + (length < text.size() ? "..." : "");
}

std::string onOneLine(std::string_view text) {
    std::string result(text);
    std::ranges::replace_if(result, isControl, ' ');
    return result;
}

} // namespace selvage
