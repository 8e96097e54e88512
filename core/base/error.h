#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace selvage {

/// A failure whose message is written for the user and names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
    throw Error(fmt::format(format, std::forward<Args>(args)...));
}

/// Runs `work` and puts `place` (a file, a line, an object) before the message of any Error.
template <class Work>
auto withContext(std::string_view place, Work&& work) {
    try {
        return std::forward<Work>(work)();
    } catch (const Error& error) {
        fail("{}: {}", place, error.what());
    }
}

} // namespace selvage
