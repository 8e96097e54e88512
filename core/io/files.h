#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>

namespace selvage {

using Path = std::filesystem::path;

inline constexpr std::uintmax_t maxFileSize = 2ULL << 30U;

/// In lower case, with its dot.
std::string extensionOf(const Path& path);

// The Errors of these functions name the cause; their callers add the file's name.

/// Throws an Error unless `path` is a file that can be read, and neither empty nor too large.
void requireReadable(const Path& path);

std::string readBytes(const Path& path);

/// Writes beside `path` and renames, so that an existing file is either replaced or left whole.
void writeAtomically(const Path& path, const std::function<void(std::ostream&)>& write);

} // namespace selvage
