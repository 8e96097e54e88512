#include "ui/main_window.h"

#include "ui/command_line.h"
#include "ui/object_list.h"
#include "ui/properties_panel.h"
#include "ui/qt_text.h"
#include "ui/select_tool.h"
#include "ui/viewport.h"

#include <QActionGroup>
#include <QCloseEvent>
#include <QDockWidget>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>
#include <QStatusBar>
#include <QToolBar>

namespace selvage {
namespace {

QString hintFor(const Controller& controller) {
    const Marks& marks = controller.marks();
    if (controller.selectedHole() != nullptr) {
        return "Choose Fill (F) to close this loop.";
    }
    if (!marks.objects.empty()) {
        return "Drag a control point; Ctrl keeps to z, Esc cancels. Shift adds to the selection.";
    }
    return "Click a surface or a hole. The right button orbits, the middle one pans, the wheel "
           "zooms.";
}

} // namespace

MainWindow::MainWindow()
    : controller_(new Controller(this)),
      viewport_(new Viewport(controller_->scene(), controller_->marks())),
      actions_(*controller_, this) {
    viewport_->setObjectName("viewport");
    setCentralWidget(viewport_);
    resize(1360, 860);
    addCommandMenus();
    addViewMenu();
    addToolBar();
    addPanels();
    auto* hint = new QLabel;
    hint->setObjectName("hint");
    statusBar()->addWidget(hint);

    auto* tool = new SelectTool(*controller_, *viewport_);
    connect(viewport_, &Viewport::contextMenuWanted, this, [this, tool](const QPoint& position) {
        tool->ensureSelected(position);
        QMenu menu;
        if (controller_->selectedHole() != nullptr) {
            menu.addAction(action("fill"));
        }
        if (!controller_->marks().objects.empty()) {
            menu.addActions({action("colour"), action("delete")});
        }
        menu.addActions({action("fit"), action("undo")});
        menu.exec(viewport_->mapToGlobal(position));
    });
    for (const auto change : {&Controller::documentChanged, &Controller::selectionChanged}) {
        connect(controller_, change, this, &MainWindow::showState);
    }
    for (const auto change :
         {&Controller::selectionChanged, &Controller::previewChanged, &Controller::hoverChanged}) {
        connect(controller_, change, viewport_, &Viewport::redraw);
    }
    connect(controller_, &Controller::documentChanged, viewport_, &Viewport::rescaleLegend);
    connect(controller_, &Controller::documentReplaced, viewport_, &Viewport::fit);
    connect(controller_, &Controller::failed, this, &MainWindow::showFailure);
    connect(viewport_, &Viewport::failed, this, &MainWindow::showFailure, Qt::QueuedConnection);
    viewport_->setFocus();
    showState();
}

QAction* MainWindow::action(const QString& name) const {
    return findChild<QAction*>(name);
}

void MainWindow::addCommandMenus() {
    std::map<std::string_view, QMenu*> menus;
    for (const Command& command : commands()) {
        if (command.menu.empty()) {
            continue;
        }
        if (!menus.contains(command.menu)) {
            menus[command.menu] = menuBar()->addMenu("&" + toQt(command.menu));
        }
        QAction* item = menus[command.menu]->addAction(
            toQt(command.title), this, [this, &command] { actions_.trigger(command); });
        item->setObjectName(toQt(command.name));
        item->setShortcut(toQt(command.shortcut));
        item->setToolTip(toQt(command.help));
    }
    QMenu* file = menus.at("File");
    auto* saveAs = new QAction("Save as", this);
    saveAs->setShortcut(QKeySequence("Ctrl+Shift+S"));
    connect(saveAs, &QAction::triggered, this, [this] { actions_.saveAs(); });
    file->insertAction(action("export"), saveAs);
    file->addSeparator();
    file->addAction("Run script", this, [this] { actions_.runScript(); });
    QMenu* examples = file->addMenu("Examples");
    for (const QString& name : DocumentActions::examples()) {
        examples->addAction(name, this, [this, name] { actions_.openExample(name); });
    }
    file->addSeparator();
    file->addAction("Quit", this, &QWidget::close)->setShortcut(QKeySequence("Ctrl+Q"));
}

void MainWindow::addViewMenu() {
    QMenu* menu = menuBar()->addMenu("&View");
    const auto addSetting = [&](const QString& title, bool checked,
                                const std::function<void(Display&, bool)>& change) {
        QAction* item = menu->addAction(title, this, [this, change](bool on) {
            Display display = viewport_->display();
            change(display, on);
            viewport_->setDisplay(display);
        });
        item->setCheckable(true);
        item->setChecked(checked);
        return item;
    };
    auto* modes = new QActionGroup(this);
    for (const DisplayModeInfo& info : displayModes) {
        QAction* item = addSetting(toQt(info.title), info.mode == viewport_->display().mode,
                                   [&info](Display& display, bool) { display.mode = info.mode; });
        item->setObjectName(toQt(info.name));
        item->setShortcut(QString::number(static_cast<int>(info.mode) + 1));
        modes->addAction(item);
    }
    menu->addSeparator();
    for (const auto& [title, member] :
         {std::pair("Edges", &Display::edges), std::pair("Free edges", &Display::freeEdges),
          std::pair("Grid", &Display::grid)}) {
        addSetting(title, viewport_->display().*member,
                   [member = member](Display& display, bool on) { display.*member = on; });
    }
    menu->addSeparator();
    QAction* fit = menu->addAction("Fit", viewport_, &Viewport::fit);
    fit->setObjectName("fit");
    fit->setShortcut(Qt::Key_Home);
    for (const StandardView& view : standardViews) {
        const QString name = toQt(view.name);
        menu->addAction(name.left(1).toUpper() + name.mid(1), this,
                        [this, &view] { viewport_->setView(view.name); });
    }
}

void MainWindow::addToolBar() {
    QToolBar* bar = QMainWindow::addToolBar("Tools");
    bar->setMovable(false);
    bar->addActions({action("open"), action("save"), action("export")});
    bar->addSeparator();
    bar->addActions({action("undo"), action("redo")});
    bar->addSeparator();
    bar->addActions({action("fill"), action("fit")});
    bar->addSeparator();
    for (const DisplayModeInfo& info : displayModes) {
        bar->addAction(action(toQt(info.name)));
    }
}

void MainWindow::addPanels() {
    const auto addPanel = [&](const QString& title, QWidget* content, Qt::DockWidgetArea area) {
        auto* dock = new QDockWidget(title, this);
        dock->setFeatures(QDockWidget::DockWidgetMovable);
        dock->setWidget(content);
        addDockWidget(area, dock);
        return dock;
    };
    setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    auto* commandLine = new CommandLine(*controller_);
    connect(commandLine, &CommandLine::entered, this,
            [this](const QString& line) { actions_.runTyped(line); });
    QDockWidget* objects =
        addPanel("Objects", new ObjectList(*controller_), Qt::RightDockWidgetArea);
    QDockWidget* properties =
        addPanel("Properties", new PropertiesPanel(*controller_), Qt::RightDockWidgetArea);
    resizeDocks({objects}, {290}, Qt::Horizontal);
    resizeDocks({objects, properties}, {380, 400}, Qt::Vertical);
    resizeDocks({addPanel("Commands", commandLine, Qt::BottomDockWidgetArea)}, {130}, Qt::Vertical);
}

void MainWindow::showState() {
    const History& history = controller_->editor().history();
    setWindowTitle(toQt(controller_->title()) + "[*] \u2014 Selvage");
    setWindowModified(history.modified());
    action("undo")->setEnabled(!history.undoTitle().empty());
    action("redo")->setEnabled(!history.redoTitle().empty());
    findChild<QLabel*>("hint")->setText(hintFor(*controller_));
}

void MainWindow::showFailure(const QString& message) {
    if (findChild<QMessageBox*>("failure") != nullptr) {
        return; // The log has the later ones.
    }
    auto* box = new QMessageBox(QMessageBox::Warning, "Selvage", message, QMessageBox::Ok, this);
    box->setObjectName("failure");
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(actions_.mayDropDocument());
}

} // namespace selvage
