#pragma once

#include "ui/document_actions.h"

#include <QMainWindow>

namespace selvage {

class Autosave;
class CommandTool;
class SelectTool;
class Viewport;

/// Ties the controller, the viewport and its tools together. Menus, bars and panels add themselves.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();

    /// Shows the window, offers to recover what a crash has left, and opens the file. Without one
    /// it begins with the start view.
    void start(const QString& file);

    Controller& controller() { return *controller_; }
    Viewport& viewport() { return *viewport_; }
    CommandTool& tool() { return *tool_; }
    DocumentActions& documentActions() { return actions_; }
    /// Actions carry the name of their command, display mode or preference.
    QAction* action(const QString& name) const;

    /// As its menu item does.
    void begin(const Command& command);
    /// A command line; a command's name alone; or while a tool is at work, what that wants next.
    void enter(const QString& line);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void connectViewport();
    void addStatusWidgets();
    void showContextMenu(const QPoint& position);
    void applyPreferences();
    void offerRecovery();
    void showState();
    void showFailure(const QString& message);

    Controller* controller_;
    Viewport* viewport_;
    SelectTool* selectTool_ = nullptr;
    CommandTool* tool_ = nullptr;
    Autosave* autosave_;
    DocumentActions actions_;
};

} // namespace selvage
