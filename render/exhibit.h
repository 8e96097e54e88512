#pragma once

#include "core/command/editor.h"
#include "render/survey.h"

namespace selvage {

/// The whole model as it was when a drag began, to be drawn without the part that the drag reaches.
struct Backdrop {
    Scene scene;
    Survey survey;
    Marks marks;
};

/// All that views show, but for their cameras.
struct Exhibit {
    Scene scene;
    Marks marks;
    Display display;
    Survey survey;
    /// While there is one, the scene and the survey cover only what is in front of it.
    std::shared_ptr<const Backdrop> backdrop;

    /// Shows a whole document. With `rough`, it is surveyed only coarsely.
    void show(const Document& document, bool rough = false,
              Progress& progress = Progress::unwatched());

    /// Previews one step of a drag. If the first reaches only a small part of the model, the later
    /// ones work on that part alone, until the editor's preview is dropped and `show` is called.
    Report showDrag(Editor& editor, std::string_view line);
};

} // namespace selvage
