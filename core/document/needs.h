#pragma once

#include "core/document/document.h"

namespace selvage {

/// An object from which a stage of another is derived.
struct Need {
    ObjectId object = 0;
    std::optional<Stage> stage; ///< Nothing if only its definition is read.
};

std::vector<Need> needsOf(const Object& object, Stage stage);

/// The objects whose geometry any stage needs.
std::set<ObjectId> inputsOf(const Object& object);

/// These throw an Error that suits a derived object whose input is gone.
const Entry& inputEntry(const Document& document, ObjectId id);

CurvePtr inputCurve(const Document& document, ObjectId id, int index);

} // namespace selvage
