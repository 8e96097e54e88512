#include "core/io/cad/cad_names.h"

#include <TCollection_ExtendedString.hxx>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace selvage {
namespace {

bool isAscii(char byte) {
    return static_cast<unsigned char>(byte) < 0x80;
}

/// The byte of the escape with which `text` starts, or 0.
unsigned escapedByte(std::string_view text) {
    unsigned byte = 0;
    const bool whole = text.size() >= 3 && text[0] == '%' &&
                       std::from_chars(&text[1], &text[2] + 1, byte, 16).ptr == &text[2] + 1;
    return whole && (byte >= 0x80 || byte == '%') ? byte : 0;
}

} // namespace

std::string asciiStep(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    while (!text.empty()) {
        const std::size_t plain = std::ranges::find_if_not(text, isAscii) - text.begin();
        result += text.substr(0, plain);
        text.remove_prefix(plain);
        // A long string is wrapped anywhere, even within a character.
        std::string run;
        for (; !text.empty() && (!isAscii(text[0]) || text[0] == '\n'); text.remove_prefix(1)) {
            run.append(text[0] == '\n' ? 0 : 1, text[0]);
        }
        if (!run.empty()) {
            const TCollection_ExtendedString units(run.c_str(), true);
            result += "\\X2\\";
            for (int i = 1; i <= units.Length(); ++i) {
                result += fmt::format("{:04X}", static_cast<unsigned>(units.Value(i)));
            }
            result += "\\X0\\";
        }
    }
    return result;
}

std::string igesEscaped(std::string_view name) {
    std::string result;
    for (; !name.empty(); name.remove_prefix(1)) {
        if (isAscii(name[0]) && escapedByte(name) == 0) {
            result += name[0];
        } else {
            result += fmt::format("%{:02X}", static_cast<unsigned char>(name[0]));
        }
    }
    return result;
}

std::string igesUnescaped(std::string_view name) {
    std::string result;
    while (!name.empty()) {
        const unsigned byte = escapedByte(name);
        result += byte != 0 ? static_cast<char>(byte) : name[0];
        name.remove_prefix(byte != 0 ? 3 : 1);
    }
    return result;
}

} // namespace selvage
