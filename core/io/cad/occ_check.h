#pragma once

#include "core/io/cad/cad_reader.h"

namespace selvage {

/// Reads back the text of a file that Selvage has written, and gives a sentence for each of the
/// first few faces or bodies that Open CASCADE's checker rejects. A sound shape can turn faulty on
/// the way, since a reader rebuilds tolerances and ranges, so it is the file that is checked.
std::vector<std::string> faultsInFile(std::string_view text, CadFormat format);

} // namespace selvage
