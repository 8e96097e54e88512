#include "core/command/building.h"
#include "core/document/constructing.h"
#include "core/document/shape_group.h"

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

void setHidden(Document& document, ObjectId id, bool hidden) {
    if (Object object = document.at(id).object; object.hidden != hidden) {
        object.hidden = hidden;
        document.put(id, std::move(object));
    }
}

void runHide(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        setHidden(call.document(), id, true);
    }
}

void runShow(const Invocation& call) {
    const Document before = call.document();
    for (const auto& [id, entry] : before.entries()) {
        if (!call.arguments.has("objects") || objectSet(call).contains(id)) {
            setHidden(call.document(), id, false);
        }
    }
}

void runSlidePoints(const Invocation& call) {
    const auto by = call.arguments.get<std::vector<double>>("by");
    if (by.size() != 2) {
        fail("the offset has {} numbers; write it as u,v", by.size());
    }
    const std::vector<PointRef> points = call.arguments.all<PointRef>("points");
    reportOpenedJoins(
        call, slideControlPoints(call.document(), {points.begin(), points.end()}, {by[0], by[1]}));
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
    const Vec3 offset = allowedMove(call.document(), points, call.arguments.get<Vec3>("by"));
    if (points.empty()) {
        call.report.notes.emplace_back("Those points are frozen");
    } else if (offset != call.arguments.get<Vec3>("by")) {
        call.report.notes.emplace_back("A shape lock has stopped the move");
    }
    reportOpenedJoins(call, moveControlPoints(call.document(), points, offset));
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
        {"hide",
         "Hide",
         "Edit",
         "H",
         "Takes objects out of the view, the joins and exports. What is made from them stays.",
         Edit,
         {{"objects", Object, Many, "Each object to hide."}},
         runHide},
        {"show",
         "Show",
         "Edit",
         "Shift+H",
         "Brings hidden objects back.",
         Edit,
         {{"objects", Object, Any, "By default all."}},
         runShow},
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
        {"slide-points",
         "Slide points",
         "",
         "",
         "Moves points of curves on surfaces within the domain.",
         Edit,
         {{"by", Numbers, One, "The offset u,v, in shares of the domain."},
          {"points", ControlPoint, Many, "The points."}},
         runSlidePoints},
    };
}

} // namespace selvage
