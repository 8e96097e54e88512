#pragma once

#include "core/io/cad/cad_reader.h"

#include <TDocStd_Document.hxx>

namespace selvage {

/// Has Open CASCADE read a file into an assembly document, in millimetres. Appends a line to
/// `problems` for each face of the file that it did not turn into a shape.
Handle(TDocStd_Document)
    transferCad(const Path& path, CadFormat format, std::vector<std::string>& problems);

} // namespace selvage
