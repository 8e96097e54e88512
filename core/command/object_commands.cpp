#include "core/base/text.h"
#include "core/command/building.h"

#include <fmt/format.h>

namespace selvage {
namespace {

/// Changes what does not bear on the shape: of the objects given, or of all if none is.
void changeObjects(const Invocation& call, const std::function<void(Object&)>& change) {
    Document& document = call.document();
    const Document before = document;
    const std::set<ObjectId> given = objectSet(call);
    const auto traits = [](const Object& of) {
        return std::tie(of.group, of.colour, of.hidden, of.locked);
    };
    for (const auto& [id, entry] : before.entries()) {
        if (given.empty() || given.contains(id)) {
            Object object = entry->object;
            change(object);
            if (traits(object) != traits(entry->object)) {
                document.put(id, std::move(object));
            }
        }
    }
}

template <bool Object::* Flag, bool Value>
void runSetFlag(const Invocation& call) {
    changeObjects(call, [](Object& object) { object.*Flag = Value; });
}

void runIsolate(const Invocation& call) {
    Document& document = call.document();
    const Document before = document;
    const std::set<ObjectId> kept = objectSet(call);
    for (const auto& [id, entry] : before.entries()) {
        if (Object object = entry->object; object.hidden == kept.contains(id)) {
            object.hidden = !object.hidden;
            document.put(id, std::move(object));
        }
    }
}

void runGroup(const Invocation& call) {
    const std::string path = onOneLine(call.arguments.get<std::string>("name"));
    if (splitAt(path, "/ ").empty()) {
        fail("a group needs a name");
    }
    changeObjects(call, [&](Object& object) {
        object.group = fmt::format("{}", fmt::join(splitAt(path, "/"), "/"));
    });
}

void runUngroup(const Invocation& call) {
    changeObjects(call, [](Object& object) {
        const std::size_t slash = object.group.rfind('/');
        object.group.resize(slash == std::string::npos ? 0 : slash);
    });
}

void runRenameGroup(const Invocation& call) {
    const auto from = call.arguments.get<std::string>("group");
    const std::string name = onOneLine(trimmed(call.arguments.get<std::string>("name")));
    if (name.empty() || name.find('/') != std::string::npos) {
        fail("a group's name must not be empty, or hold a /");
    }
    bool found = false;
    changeObjects(call, [&](Object& object) {
        if (!from.empty() && (object.group + "/").starts_with(from + "/")) {
            const std::size_t start = from.rfind('/') + 1;
            object.group.replace(start, from.size() - start, name);
            found = true;
        }
    });
    if (!found) {
        fail("there is no group '{}'", excerpt(from));
    }
}

void runRename(const Invocation& call) {
    const auto id = call.arguments.get<ObjectId>("object");
    Object object = call.document().at(id).object;
    object.name = call.arguments.get<std::string>("name");
    call.document().put(id, std::move(object));
}

void runColour(const Invocation& call) {
    changeObjects(call,
                  [&](Object& object) { object.colour = call.arguments.get<Colour>("colour"); });
}

} // namespace

std::vector<Command> objectCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"hide",
         "Hide",
         "Edit",
         "H",
         "Takes objects out of the view, the joins and exports. What is made from them stays.",
         Edit,
         {{"objects", Object, Many, "Each object to hide."}},
         runSetFlag<&selvage::Object::hidden, true>},
        {"show",
         "Show",
         "Edit",
         "Shift+H",
         "Brings hidden objects back.",
         Edit,
         {{"objects", Object, Any, "By default all."}},
         runSetFlag<&selvage::Object::hidden, false>},
        {"isolate",
         "Isolate",
         "Edit",
         "I",
         "Shows these objects, and hides all others.",
         Edit,
         {{"objects", Object, Many, "Each object to show."}},
         runIsolate},
        {"lock",
         "Lock",
         "Edit",
         "L",
         "Keeps objects from being picked in the view, edited or deleted. They still follow what "
         "they are made from.",
         Edit,
         {{"objects", Object, Many, "Each object to lock."}},
         runSetFlag<&selvage::Object::locked, true>},
        {"unlock",
         "Unlock",
         "Edit",
         "Shift+L",
         "Frees locked objects.",
         Edit,
         {{"objects", Object, Any, "By default all."}},
         runSetFlag<&selvage::Object::locked, false>},
        {"group",
         "Group",
         "Edit",
         "Ctrl+G",
         "Puts objects into a group, which is a part in exports.",
         Edit,
         {{"name", Text, One, "A path such as axle/nut."},
          {"objects", Object, Many, "Each object."}},
         runGroup},
        {"ungroup",
         "Ungroup",
         "Edit",
         "Ctrl+Shift+G",
         "Takes objects out of their innermost group.",
         Edit,
         {{"objects", Object, Many, "Each object."}},
         runUngroup},
        {"rename-group",
         "Rename group",
         "",
         "",
         "Gives a group another name.",
         Edit,
         {{"group", Text, One, "Its path."}, {"name", Text, One, "The new last part of the path."}},
         runRenameGroup},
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
    };
}

} // namespace selvage
