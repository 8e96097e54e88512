#include "core/command/building.h"
#include "core/document/constructing.h"

namespace selvage {
namespace {

void runUndo(const Invocation& call) {
    call.report.notes.push_back("Undid: " + call.workspace.history.undoTitle());
    call.workspace.history.undo(call.document());
}

void runRedo(const Invocation& call) {
    call.report.notes.push_back("Redid: " + call.workspace.history.redoTitle());
    call.workspace.history.redo(call.document());
}

void runDelete(const Invocation& call) {
    for (const ObjectId id : removeAndDetach(call.document(), objectSet(call))) {
        call.report.notes.push_back(fmt::format("'{}' keeps its shape, and follows it no longer",
                                                call.document().at(id).object.name));
    }
}

} // namespace

std::vector<Command> editCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"undo", "Undo", "Edit", "Ctrl+Z", "Takes back the last edit.", Workspace, {}, runUndo},
        {"redo",
         "Redo",
         "Edit",
         "Ctrl+Shift+Z",
         "Repeats the edit that was taken back.",
         Workspace,
         {},
         runRedo},
        {"delete",
         "Delete",
         "Edit",
         "Del",
         "Removes objects. What was made from them is detached; a fill or a match that needs one "
         "stays, marked as failed.",
         Edit,
         {{"objects", Object, Many, "The objects to remove."}},
         runDelete},
    };
}

} // namespace selvage
