#include "core/document/history.h"

namespace selvage {

void History::record(std::string title, const Document& before, const Document& after) {
    Step step{.title = std::move(title)};
    for (const auto& [id, entry] : before.entries()) {
        if (!after.contains(id)) {
            step.changes.push_back({id, entry, nullptr});
        }
    }
    for (const auto& [id, entry] : after.entries()) {
        const auto found = before.entries().find(id);
        const EntryPtr old = found == before.entries().end() ? nullptr : found->second;
        if (old != entry) {
            step.changes.push_back({id, old, entry});
        }
    }
    if (step.changes.empty()) {
        return;
    }
    if (saved_ > done_) {
        saved_ = -1;
    }
    steps_.resize(done_++);
    steps_.push_back(std::make_shared<const Step>(std::move(step)));
}

void History::undo(Document& document) {
    if (done_ == 0) {
        fail("there is nothing to undo");
    }
    for (const Change& change : steps_[--done_]->changes) {
        document.restore(change.id, change.before);
    }
}

void History::redo(Document& document) {
    if (done_ == count(steps_)) {
        fail("there is nothing to redo");
    }
    for (const Change& change : steps_[done_++]->changes) {
        document.restore(change.id, change.after);
    }
}

} // namespace selvage
