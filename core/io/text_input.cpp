#include "core/io/text_input.h"

#include "core/base/text.h"
#include "core/spline/control_points.h"

#include <iconv.h>

namespace selvage {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> toUtf8(std::string& bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    std::string text(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t inLeft = bytes.size();
    std::size_t outLeft = text.size();
    iconv(converter, &in, &inLeft, &out, &outLeft);
    iconv_close(converter);
    if (inLeft > 0) {
        return std::nullopt;
    }
    text.resize(text.size() - outLeft);
    return text;
}

/// Our formats begin with ASCII, so the places of zero bytes tell a wide encoding without a mark.
const char* wideEncodingOf(std::string_view bytes) {
    if (bytes.size() < 4) {
        return nullptr;
    }
    if (bytes.starts_with("\0\0"sv)) {
        return "UTF-32BE";
    }
    if (bytes.substr(2, 2) == "\0\0"sv) {
        return "UTF-32LE";
    }
    if (bytes.starts_with("\xFF\xFE") || (bytes[1] == 0 && bytes[3] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[2] == 0)) {
        return "UTF-16BE";
    }
    return nullptr;
}

std::string inUtf8(std::string bytes) {
    if (const char* encoding = wideEncodingOf(bytes)) {
        std::optional<std::string> text = toUtf8(bytes, encoding);
        if (!text) {
            fail("the file holds binary data, or {} text that is cut short", encoding);
        }
        return std::move(*text);
    }
    if (std::ranges::all_of(bytes, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
        return bytes;
    }
    for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
        if (std::optional<std::string> text = toUtf8(bytes, encoding)) {
            return std::move(*text);
        }
    }
    return bytes;
}

} // namespace

std::string decodeText(std::string bytes) {
    std::string text = inUtf8(std::move(bytes));
    text.erase(text.find_last_not_of("\0\x1a"sv) + 1); // Padding, and the end mark of DOS.
    if (text.find('\0') != std::string::npos) {
        fail("the file holds binary data, where text is expected");
    }
    constexpr std::string_view mark = "\uFEFF";
    constexpr std::string_view hardSpace = "\u00A0";
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view rest = std::string_view(text).substr(i);
        if (rest.starts_with(mark)) {
            i += mark.size() - 1;
        } else if (rest.starts_with(hardSpace)) {
            text[kept++] = ' ';
            i += hardSpace.size() - 1;
        } else if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
            text[kept++] = text[i] == '\r' ? '\n' : text[i];
        }
    }
    text.resize(kept);
    return text;
}

std::string readText(const Path& path) {
    std::string text = decodeText(readBytes(path));
    if (trimmed(text).empty()) {
        fail("the file is empty");
    }
    return text;
}

Lines::Lines(std::string_view text, bool comments) : rest_(text), comments_(comments) {
    advance();
}

void Lines::advance() {
    ahead_ = {};
    while (ahead_.empty() && !rest_.empty()) {
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        ahead_ = trimmed(comments_ ? line.substr(0, line.find('#')) : line);
        ++aheadNumber_;
    }
}

std::string_view Lines::take(std::string_view expected) {
    if (atEnd()) {
        fail("the file is cut short: {} should follow", expected);
    }
    const std::string_view line = ahead_;
    taken_ = aheadNumber_;
    advance();
    return line;
}

std::vector<double> numbersOn(std::string_view line, int expected) {
    std::string plain(line);
    std::vector<std::string_view> words = splitAt(plain, " \t;,");
    if (count(words) != expected && count(splitAt(plain, " \t;")) == expected &&
        plain.find('.') == std::string::npos) {
        std::ranges::replace(plain, ',', '.');
        words = splitAt(plain, " \t;");
    }
    if (count(words) != expected) {
        fail("expected {}, but found '{}'", counted(expected, "number"), excerpt(line));
    }
    std::vector<double> numbers;
    numbers.reserve(words.size());
    for (const std::string_view word : words) {
        numbers.push_back(parseNumber(word));
    }
    return numbers;
}

Vec3 pointOn(std::string_view line) {
    Vec3 point(numbersOn(line, 3).data());
    if (point.cwiseAbs().maxCoeff() > maxCoordinate) {
        fail("a coordinate is beyond the limit of {:g}", maxCoordinate);
    }
    return point;
}

} // namespace selvage
