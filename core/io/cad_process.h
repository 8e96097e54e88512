#pragma once

#include "core/io/import.h"

namespace selvage {

/// Reads STEP or IGES in the program `selvage-cad`, which lies beside the running one, so that a
/// crash or hang in Open CASCADE costs only the import. `format` is "step" or "iges"; parts
/// without a name of their own get `name`.
Import readCadInChildProcess(const Path& path, const std::string& format, const std::string& name,
                             Progress& progress);

/// What `selvage-cad` prints on success: its problems one to a line, an empty line, a document.
/// On failure it prints the message, and exits with status 2.
std::string cadReply(const Import& import);

} // namespace selvage
