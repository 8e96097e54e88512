#pragma once

#include "core/document/document.h"

namespace selvage {

/// Undo and redo. A step holds only the entries that it changed.
class History {
public:
    /// Records the difference between two documents; with none, it records nothing.
    void record(std::string title, const Document& before, const Document& after);

    /// These throw an Error if there is no such step.
    void undo(Document& document);
    void redo(Document& document);

    /// Empty if there is no such step.
    std::string undoTitle() const { return done_ > 0 ? steps_[done_ - 1]->title : ""; }
    std::string redoTitle() const { return done_ < count(steps_) ? steps_[done_]->title : ""; }

    void markSaved() { saved_ = done_; }
    void markUnsaved() { saved_ = -1; }
    bool modified() const { return saved_ != done_; }

private:
    struct Change {
        ObjectId id;
        EntryPtr before;
        EntryPtr after;
    };
    struct Step {
        std::string title;
        std::vector<Change> changes;
    };

    std::vector<std::shared_ptr<const Step>> steps_;
    int done_ = 0;
    int saved_ = 0; ///< -1 once the saved state cannot be reached.
};

} // namespace selvage
