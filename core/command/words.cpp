#include "core/command/words.h"

#include "core/base/text.h"

#include <fmt/format.h>

namespace selvage {
namespace {

/// Takes the word that `rest` begins with.
Word takeWord(std::string_view& rest) {
    Word word;
    bool inQuotes = false;
    bool plain = true;
    for (; !rest.empty() && (inQuotes || (rest[0] != ' ' && rest[0] != '\t'));
         rest.remove_prefix(1)) {
        if (rest[0] == '"') {
            inQuotes = !inQuotes;
            plain = false;
        } else if (rest[0] == '=' && plain && word.key.empty() && !word.text.empty()) {
            word.key = lowercase(std::exchange(word.text, {}));
        } else {
            if (inQuotes && (rest.starts_with(R"(\")") || rest.starts_with(R"(\\)"))) {
                rest.remove_prefix(1);
            }
            word.text += rest[0];
        }
    }
    if (inQuotes) {
        fail("a quotation mark is not closed");
    }
    return word;
}

} // namespace

std::vector<Word> splitWords(std::string_view line) {
    std::vector<Word> words;
    for (line = trimmed(line); !line.empty() && line[0] != '#'; line = trimmed(line)) {
        words.push_back(takeWord(line));
    }
    return words;
}

std::string asWord(std::string_view text) {
    if (!text.empty() && text.find_first_of(" \t\"=#") == std::string_view::npos) {
        return std::string(text);
    }
    std::string word = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            word += '\\';
        }
        word += c;
    }
    return word + '"';
}

std::string pointWord(const Vec3& point) {
    return fmt::format("{},{},{}", point.x(), point.y(), point.z());
}

} // namespace selvage
