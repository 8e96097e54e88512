#pragma once

#include "core/base/progress.h"
#include "core/document/document.h"
#include "core/io/cad_report.h"

namespace selvage {

/// A document of only what STEP and IGES can hold: curves, meshes, and NURBS faces that each have
/// one outer loop, which comes first. Joined faces are oriented alike.
struct CadDocument {
    Document document;
    CadReport report; ///< All but the solids and validity, which the writer finds.
};

/// Surfaces that are not ordinary NURBS are approximated, or with `exact` kept as far as a file
/// can hold them. Throws an Error if there is nothing to write.
CadDocument prepareForCad(const Document& document, const SurfaceError& tolerance, bool exact,
                          Progress& progress = Progress::unwatched());

} // namespace selvage
