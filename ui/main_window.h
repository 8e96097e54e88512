#pragma once

#include "ui/document_actions.h"

#include <QMainWindow>

namespace selvage {

class CommandTool;
class Viewport;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();

    Controller& controller() { return *controller_; }
    Viewport& viewport() { return *viewport_; }
    DocumentActions& documentActions() { return actions_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addPanels(QMenu& viewMenu);
    void begin(const Command& command);
    void addCommandMenus();
    QMenu* addViewMenu();
    void addToolBar();
    void showState();
    void showFailure(const QString& message);
    /// Actions carry the name of their command or display mode.
    QAction* action(const QString& name) const;

    Controller* controller_;
    Viewport* viewport_;
    CommandTool* tool_ = nullptr;
    DocumentActions actions_;
};

} // namespace selvage
