#pragma once

#include "core/base/progress.h"
#include "core/command/arguments.h"
#include "core/document/history.h"
#include "core/document/shaper.h"

namespace selvage {

/// A document with its history and its file.
struct Workspace {
    Document document;
    History history;
    std::filesystem::path file; ///< Where `save` writes; empty until there is a .selvage file.
    std::shared_ptr<Shaper> shaper = std::make_shared<Shaper>();
};

/// What a command has to tell.
struct Report {
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
    std::vector<ObjectId> made; ///< The new objects that the window selects.
    std::vector<Figure> figures;
    std::string offer; ///< A command line that would put a warning right.
};

struct Command;

/// What a command works on: a draft, which is dropped if the command throws.
struct Invocation {
    const Command& command;
    const Arguments& arguments;
    Workspace& workspace;
    Report& report;
    Progress& progress;

    Document& document() const { return workspace.document; }
};

/// Menus, the command line, scripts and the reference page all come from these.
struct Command {
    enum class Effect : int {
        Edit,      ///< Changes the document, as one step of undo.
        Workspace, ///< Replaces the document or moves through its history.
        Write,     ///< Writes a file.
        Query,     ///< Only reports.
    };

    std::string_view name;
    std::string_view title;
    std::string_view
        menu; ///< Such as "Surface/Primitive"; empty for a command without a menu item.
    std::string_view shortcut;
    std::string_view help;
    Effect effect;
    std::vector<Parameter> parameters;
    void (*run)(const Invocation&);
    /// Whether the mouse gives its "place" and its "by" in one drag.
    bool dragged = false;

    std::string usage() const;
};

const std::vector<Command>& commands();

/// Throws an Error if there is no such command.
const Command& commandNamed(std::string_view name);

/// The reference page, in Markdown.
std::string commandReference();

// The table, by subject.
std::vector<Command> fileCommands();
std::vector<Command> editCommands();
std::vector<Command> objectCommands();
std::vector<Command> pointCommands();
std::vector<Command> fillCommands();
std::vector<Command> sideCommands();
std::vector<Command> netCommands();
std::vector<Command> recipeCommands();
std::vector<Command> knotCommands();
std::vector<Command> splineCommands();
std::vector<Command> transformCommands();
std::vector<Command> trimCommands();
std::vector<Command> shapingCommands();
std::vector<Command> fairingCommands();
std::vector<Command> analysisCommands();

} // namespace selvage
