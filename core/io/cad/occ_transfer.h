#pragma once

#include "core/io/cad/cad_reader.h"

#include <TDocStd_Document.hxx>
#include <TopoDS_TShape.hxx>

namespace selvage {

struct CadAssembly {
    Handle(TDocStd_Document) document;
    /// Whether Selvage wrote the file. Only then are the names of single faces and curves kept:
    /// other systems repeat a placeholder, or number them.
    bool isOwn = false;
    std::map<const TopoDS_TShape*, std::string> names; ///< Of an own file's shapes.
};

/// Has Open CASCADE read a file's text into an assembly document, in millimetres. Appends a line to
/// `problems` for each face of the file that it did not turn into a shape.
CadAssembly transferCad(std::string_view text, CadFormat format,
                        std::vector<std::string>& problems);

} // namespace selvage
