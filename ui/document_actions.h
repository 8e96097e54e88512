#pragma once

#include "ui/controller.h"
#include "ui/preferences.h"

namespace selvage {

class Viewport;

/// Gathers the arguments of menu commands, from the selection or from dialogs, and runs them.
class DocumentActions {
public:
    DocumentActions(Controller& controller, QWidget* window)
        : controller_(&controller), window_(window) {}

    /// Gathers the arguments of a command that has a way of its own, and returns whether it has.
    bool trigger(const Command& command);
    /// A typed line; like its menu item, it asks before dropping unsaved work.
    void runTyped(const QString& line);

    void open(const QString& file);
    /// One of the scripts that are built into the program.
    void openExample(const QString& name);
    static QStringList examples();
    void saveAs();
    void exportCad();
    void saveJoinTable();
    void savePicture(Viewport& viewport);
    void saveView(const Viewpoint& view);
    void runScript();
    /// Documents and scripts are opened; anything else is imported, unless the document is empty.
    void drop(const QStringList& files);
    void copy();
    void paste();
    /// Newest first.
    static QStringList recentFiles();

    /// Offers to save unsaved work; false if the user would rather keep working on it.
    bool mayDropDocument();

private:
    bool save();
    void fill();
    void group();
    void remember(const QString& file);
    void exportMesh();
    QString askForInput(const QString& title);
    QString askForOutput(const QString& title, const std::string& extension);
    /// The selected objects' names as words; says so if there are none.
    std::string selectedObjects();

    Controller* controller_;
    QWidget* window_;
    QString folder_ = settings().value("folder").toString();
};

} // namespace selvage
