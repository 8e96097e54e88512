#pragma once

#include "core/base/error.h"
#include "core/base/linear.h"
#include "core/io/files.h"

namespace selvage {

/// Turns a text file's bytes into UTF-8 with \n line ends. It reads UTF-8, UTF-16 and UTF-32 with
/// or without a byte-order mark, and takes other bytes as Windows-1252. Binary data is refused.
std::string decodeText(std::string bytes);

/// Throws an Error if the file holds nothing but blanks.
std::string readText(const Path& path);

/// The lines of a text that hold something, without their blanks and # comments.
class Lines {
public:
    /// With `comments` false, a # is ordinary text.
    explicit Lines(std::string_view text, bool comments = true);

    bool atEnd() const { return ahead_.empty(); }
    std::string_view peek() const { return ahead_; }
    /// Throws an Error that says what was `expected` if the text has ended.
    std::string_view take(std::string_view expected = "another line");
    /// No more lines than this can follow.
    std::size_t mostRemaining() const { return rest_.size() / 2 + 2; }

    /// Runs `work`, and puts the number of the line taken last before the message of any Error.
    template <class Work>
    auto withLineNumber(const Work& work) {
        try {
            return work();
        } catch (const Error& error) {
            fail("line {}: {}", taken_, error.what());
        }
    }
    int number() const { return taken_; }

private:
    void advance();

    std::string_view rest_;
    std::string_view ahead_;
    bool comments_;
    int aheadNumber_ = 0;
    int taken_ = 0;
};

/// The numbers on a line that should hold `expected` of them, parted by blanks, commas or
/// semicolons. Commas are decimal commas only where that alone gives the expected count.
std::vector<double> numbersOn(std::string_view line, int expected);

Vec3 pointOn(std::string_view line);

} // namespace selvage
