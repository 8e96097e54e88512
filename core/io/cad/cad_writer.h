#pragma once

#include "core/io/cad/cad_reader.h"
#include "core/io/cad_process.h"

namespace selvage {

/// Writes a document from `prepareForCad` through Open CASCADE, in this process. The header gets
/// `fileName`. Edge curves keep well within `tolerance` of their faces. Throws an Error.
CadText writeCad(const Document& document, CadFormat format, const std::string& fileName,
                 double tolerance);

} // namespace selvage
