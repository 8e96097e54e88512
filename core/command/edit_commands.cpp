#include "core/command/building.h"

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
    for (const ObjectId id : call.arguments.all<ObjectId>("objects")) {
        call.document().remove(id);
    }
}

void runRename(const Invocation& call) {
    const auto id = call.arguments.get<ObjectId>("object");
    Object object = call.document().at(id).object;
    object.name = call.arguments.get<std::string>("name");
    call.document().put(id, std::move(object));
}

void runColour(const Invocation& call) {
    for (const ObjectId id : call.arguments.all<ObjectId>("objects")) {
        Object object = call.document().at(id).object;
        object.colour = call.arguments.get<Colour>("colour");
        call.document().put(id, std::move(object));
    }
}

void runMovePoints(const Invocation& call) {
    const std::vector<PointRef> given = call.arguments.all<PointRef>("points");
    std::set<PointRef> points(given.begin(), given.end());
    if (!call.arguments.optional<bool>("alone").value_or(false)) {
        points = withCoincidentPoints(call.document(), points);
    }
    reportOpenedJoins(call,
                      moveControlPoints(call.document(), points, call.arguments.get<Vec3>("by")));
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
         "Removes objects. A fill that needs one stays, marked as failed.",
         Edit,
         {{"objects", Object, Many, "The objects to remove."}},
         runDelete},
        {"rename",
         "Rename",
         "",
         "",
         "Gives an object another name.",
         Edit,
         {{"object", Object, One, "The object to rename."},
          {"name", Text, One, "A name that no other object has."}},
         runRename},
        {"colour",
         "Colour",
         "Edit",
         "",
         "Colours objects.",
         Edit,
         {{"colour", Colour, One, "In sRGB."}, {"objects", Object, Many, "The objects to colour."}},
         runColour},
        {"move-points",
         "Move points",
         "",
         "",
         "Moves control points, and with them the coincident points of the same and of joined "
         "surfaces. Fills follow; any other join that opens becomes two free edges.",
         Edit,
         {{"by", Point, One, "The offset in mm."},
          {"points", ControlPoint, Many,
           "Indices count from 0, along u first. A curve takes one, and a fill's free ribbon is "
           "name[side2,0]."},
          {"alone", Switch, Optional, "Leaves coincident points where they are."}},
         runMovePoints},
    };
}

} // namespace selvage
