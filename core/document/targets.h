#pragma once

#include "core/analysis/deviation.h"
#include "core/document/document.h"

namespace selvage {

/// The faces of these objects, or with none of all that are shown. Throws an Error if there is
/// none.
std::vector<FacePtr> facesOf(const Document& document, const std::set<ObjectId>& ids);

/// An object's face, mesh or points. Throws an Error if it has none of them.
Target targetOf(const Entry& entry);

} // namespace selvage
