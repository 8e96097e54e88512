#pragma once

#include "core/document/document.h"

namespace selvage {

/// A box round the document's curves and reference meshes.
Box3 boundsOfCurvesAndMeshes(const Document& document);

} // namespace selvage
