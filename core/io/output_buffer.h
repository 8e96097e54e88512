#pragma once

#include <fmt/format.h>

#include <bit>
#include <ostream>

namespace selvage {

/// Gathers small pieces of text or binary data into large writes.
class OutputBuffer {
public:
    explicit OutputBuffer(std::ostream& out) : out_(&out) {}
    OutputBuffer(const OutputBuffer&) = delete;
    OutputBuffer& operator=(const OutputBuffer&) = delete;
    ~OutputBuffer() { flush(); }

    template <class... Args>
    void print(fmt::format_string<Args...> format, Args&&... args) {
        fmt::format_to(fmt::appender(buffer_), format, std::forward<Args>(args)...);
        if (buffer_.size() > capacity) {
            flush();
        }
    }

    /// Writes each value's bytes, little-endian.
    template <class... Values>
    void binary(Values... values) {
        static_assert(std::endian::native == std::endian::little);
        (buffer_.append(std::bit_cast<std::array<char, sizeof values>>(values)), ...);
        if (buffer_.size() > capacity) {
            flush();
        }
    }

private:
    static constexpr std::size_t capacity = 1U << 16U;

    void flush() {
        out_->write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
        buffer_.clear();
    }

    std::ostream* out_;
    fmt::memory_buffer buffer_;
};

} // namespace selvage
