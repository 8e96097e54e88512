#include "core/io/cad/cad_text.h"

#include "core/base/text.h"
#include "core/io/text_input.h"

#include <map>

namespace selvage {
namespace {

constexpr std::size_t igesDataColumns = 72;

/// Spells 1.5D+02 and 1.5e+02 as 1.5E+02, outside strings and comments.
void regulariseExponents(std::string& text) {
    for (std::size_t i = 1; i + 2 < text.size(); ++i) {
        if (text[i] == '\'') {
            i = std::min(text.find('\'', i + 1), text.size());
        } else if (text[i] == '/' && text[i + 1] == '*') {
            i = std::min(text.find("*/", i + 2), text.size());
        } else if (text[i] == '.' && isDigit(text[i - 1])) {
            const std::size_t end = text.find_first_not_of("0123456789", i + 1);
            if (end != std::string::npos &&
                (text[end] == 'D' || text[end] == 'd' || text[end] == 'e')) {
                text[end] = 'E';
            }
        }
    }
}

/// Columns are counted in bytes by some systems and in characters by others, and editors put tabs
/// for spaces, so a record is read from its end: the section's letter, then its number, which is
/// dropped.
std::string igesRecord(std::string_view line) {
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    const std::size_t letter = line.find_last_not_of("0123456789 \t");
    if (letter == std::string_view::npos || letter + 1 == line.size() ||
        std::string_view("SGDPT").find(line[letter]) == std::string_view::npos) {
        return {};
    }
    std::string data;
    for (const char c : line.substr(0, letter)) {
        data.append(c == '\t' ? 8 - data.size() % 8 : 1, c == '\t' ? ' ' : c);
    }
    if (data.size() > igesDataColumns) {
        // It was one byte for each character before it was decoded.
        std::erase_if(data,
                      [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; });
        std::ranges::replace_if(
            data, [](char c) { return static_cast<unsigned char>(c) >= 0x80; }, '?');
    }
    data.resize(igesDataColumns, ' ');
    return data + line[letter];
}

} // namespace

std::string regularStep(const std::string& text) {
    const std::size_t start = text.find("ISO-10303-21");
    if (start == std::string::npos) {
        fail("this is not a STEP file: it begins with '{}'", excerpt(trimmed(text)));
    }
    if (text.find("END-ISO-10303-21", start) == std::string::npos) {
        fail("the file is cut short: it lacks the closing 'END-ISO-10303-21;'");
    }
    std::string regular = text.substr(start);
    regulariseExponents(regular);
    return regular;
}

std::string regularIges(const std::string& text) {
    constexpr std::size_t recordSize = 80;
    std::vector<std::string_view> lines = splitAt(text, "\n");
    if (lines.size() == 1) { // Records without line ends.
        lines.clear();
        for (std::size_t at = 0; at < text.size(); at += recordSize) {
            lines.push_back(std::string_view(text).substr(at, recordSize));
        }
    }
    std::erase_if(lines, [](std::string_view line) { return trimmed(line).empty(); });
    std::string regular;
    std::string global;
    std::map<char, int> counts;
    for (const std::string_view& line : lines) {
        const std::string record = igesRecord(line);
        if (record.empty() && regular.empty()) {
            fail("this is not an IGES file: it begins with '{}'", excerpt(trimmed(line)));
        }
        if (record.empty() && &line == &lines.back()) {
            break;
        }
        if (record.empty()) {
            fail("line {}: this is no IGES record: '{}'",
                 std::count(&text.front(), &line.front(), '\n') + 1, excerpt(trimmed(line)));
        }
        // Some writers do not count their records, though the parser relies on the numbers.
        regular += fmt::format("{}{:>7}\n", record, ++counts[record.back()]);
        if (record.back() == 'G') {
            global += record.substr(0, igesDataColumns);
        }
        if (record.back() == 'T') {
            // Without its units and delimiters, entities would be misread or lost.
            if (trimmed(global).size() < 8) {
                fail("the file does not conform to IGES: its Global section is missing or "
                     "incomplete");
            }
            return regular;
        }
    }
    fail("the file is cut short: it lacks the closing T record");
}

} // namespace selvage
