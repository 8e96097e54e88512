#pragma once

#include "core/io/cad/cad_reader.h"
#include "core/io/cad/occ_bodies.h"

namespace selvage {

/// A sentence for each of the first few faces or bodies that Open CASCADE's checker rejects, in
/// `root` or in the `text` that was written from it. Both are needed: a reader hides some faults by
/// healing them, and makes others as it rebuilds tolerances and ranges. A file of only curves
/// and meshes is not checked.
std::vector<std::string> faultsOf(const OccGroup& root, std::string_view text, CadFormat format);

} // namespace selvage
