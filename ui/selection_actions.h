#pragma once

#include "render/display.h"

namespace selvage {

/// A way to change the selection. It works on control points while any are selected, and else on
/// objects.
struct SelectionAction {
    const char* title;
    const char* name;
    const char* keys;
    Marks (*apply)(const Document&, const Marks&);
};

std::span<const SelectionAction> selectionActions();

} // namespace selvage
