#pragma once

#include "core/io/import.h"

#include <mutex>

namespace selvage {

enum class CadFormat : int { Step, Iges };

/// The originating system in the headers of the files that Selvage writes.
inline constexpr const char* ownSystemName = "Selvage";

/// Open CASCADE's settings are process-wide, so reading and writing hold this.
std::mutex& cadSettingsLock();

/// Reads a file through Open CASCADE, in this process, into unsewn faces and curves. Parts without
/// a name of their own get `name`. Throws an Error that names the cause.
Import readCad(const Path& path, CadFormat format, const std::string& name);

} // namespace selvage
