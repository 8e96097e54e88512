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

struct CadText {
    std::string text; ///< The whole file.
    int solids = 0;
    std::vector<std::string> faults; ///< Why it is not valid.
};

/// Has `selvage-cad` turn a document from `prepareForCad` into STEP or IGES. The header gets
/// `fileName`. Edge curves keep well within `tolerance`, in mm, of their faces.
CadText writeCadInChildProcess(const Document& document, const std::string& format,
                               const std::string& fileName, double tolerance, Progress& progress);

/// What `selvage-cad write` prints on success: the number of solids, the faults one to a line,
/// an empty line, the file.
std::string cadReply(const CadText& written);

} // namespace selvage
