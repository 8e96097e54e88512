#pragma once

#include "core/document/document.h"

namespace selvage {

/// Builds the face of an object that has inputs, from their faces in `document`. The result
/// depends on nothing else, so a reopened file gives the same surface. Throws an Error on failure.
FacePtr derive(const Object& object, const Document& document);

} // namespace selvage
