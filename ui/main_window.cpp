#include "ui/main_window.h"

#include "ui/analysis_panel.h"
#include "ui/comb_plot.h"
#include "ui/command_line.h"
#include "ui/command_tool.h"
#include "ui/curve_overlay.h"
#include "ui/display_actions.h"
#include "ui/domain_view.h"
#include "ui/join_table.h"
#include "ui/light_handle.h"
#include "ui/object_list.h"
#include "ui/probe_overlay.h"
#include "ui/properties_panel.h"
#include "ui/qt_text.h"
#include "ui/select_tool.h"
#include "ui/side_labels.h"
#include "ui/tool_panel.h"
#include "ui/viewport.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>
#include <QPushButton>
#include <QStackedWidget>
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
    if (controller.document().entries().empty()) {
        return "Begin with the Curve or Surface menu. F2 to F4 look from the top, the front and "
               "the side.";
    }
    return "Click a surface or a hole. The right button orbits, the middle one pans, the wheel "
           "zooms.";
}

} // namespace

MainWindow::MainWindow()
    : controller_(new Controller(this)), viewport_(new Viewport(controller_->exhibit())),
      actions_(*controller_, this) {
    viewport_->setObjectName("viewport");
    setCentralWidget(viewport_);
    resize(1360, 860);
    auto* tool = new SelectTool(*controller_, *viewport_);
    tool_ = new CommandTool(*controller_, *viewport_); // The later filter sees events first.
    new SideLabels(*controller_, *viewport_);
    addCommandMenus();
    addPanels(*addViewMenu());
    addToolBar();
    auto* hint = new QLabel;
    hint->setObjectName("hint");
    statusBar()->addWidget(hint);
    auto* offer = new QPushButton;
    offer->setObjectName("offer");
    statusBar()->addPermanentWidget(offer);
    offer->hide();
    connect(controller_, &Controller::reported, offer, [offer](const Report& report) {
        offer->setText("Add control points");
        offer->setToolTip(toQt(report.offer));
        offer->setVisible(!report.offer.empty());
    });
    connect(offer, &QPushButton::clicked, this,
            [this, offer] { controller_->run(offer->toolTip().toStdString()); });
    connect(viewport_, &Viewport::contextMenuWanted, this, [this, tool](const QPoint& position) {
        if (tool_->command() != nullptr) {
            return tool_->confirm();
        }
        tool->ensureSelected(position);
        QMenu menu;
        if (controller_->selectedHole() != nullptr) {
            menu.addAction(action("fill"));
        }
        if (!controller_->marks().objects.empty()) {
            menu.addActions({action("move"), action("detach"), action("hide"), action("colour"),
                             action("delete")});
        }
        menu.addActions({action("fit"), action("undo")});
        menu.exec(viewport_->mapToGlobal(position));
    });
    for (const auto change : {&Controller::documentChanged, &Controller::selectionChanged}) {
        connect(controller_, change, this, &MainWindow::showState);
    }
    for (const auto change :
         {&Controller::documentChanged, &Controller::selectionChanged, &Controller::previewChanged,
          &Controller::hoverChanged, &Controller::displayChanged}) {
        connect(controller_, change, viewport_, &Viewport::redraw);
    }
    connect(controller_, &Controller::documentReplaced, viewport_, &Viewport::fit);
    for (const auto change : {&CommandTool::changed, &CommandTool::finished}) {
        connect(tool_, change, this, &MainWindow::showState);
    }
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
    for (const std::string_view title : {"File", "Edit", "Curve", "Surface", "Trim", "Modify",
                                         "Transform", "Shape", "Fit", "Analyse"}) {
        menus[title] = menuBar()->addMenu(toQt(title).insert(
            title == "Transform" || title == "Shape" || title == "Fit" ? 1 : 0, '&'));
    }
    for (const Command& command : commands()) {
        if (command.menu.empty()) {
            continue;
        }
        if (const std::size_t slash = command.menu.find('/'); !menus.contains(command.menu)) {
            menus[command.menu] = menus.at(command.menu.substr(0, slash))
                                      ->addMenu(toQt(command.menu.substr(slash + 1)));
        }
        QAction* item = menus[command.menu]->addAction(toQt(command.title), this,
                                                       [this, &command] { begin(command); });
        item->setObjectName(toQt(command.name));
        item->setShortcut(toQt(command.shortcut));
        item->setToolTip(toQt(command.help));
    }
    QMenu* file = menus.at("File");
    auto* saveAs = new QAction("Save as", this);
    saveAs->setShortcut(QKeySequence("Ctrl+Shift+S"));
    connect(saveAs, &QAction::triggered, this, [this] { actions_.saveAs(); });
    file->insertAction(action("export"), saveAs);
    QAction* exportCad =
        file->addAction("Export STEP or IGES", this, [this] { actions_.exportCad(); });
    exportCad->setObjectName("export-cad");
    exportCad->setShortcut(QKeySequence("Ctrl+Shift+E"));
    file->addAction("Save picture", this, [this] { actions_.savePicture(*viewport_); })
        ->setObjectName("picture");
    file->addSeparator();
    file->addAction("Run script", this, [this] { actions_.runScript(); });
    QMenu* examples = file->addMenu("Examples");
    for (const QString& name : DocumentActions::examples()) {
        examples->addAction(name, this, [this, name] { actions_.openExample(name); });
    }
    file->addSeparator();
    file->addAction("Quit", this, &QWidget::close)->setShortcut(QKeySequence("Ctrl+Q"));
}

void MainWindow::begin(const Command& command) {
    // While points are being placed, Undo takes back the tool, not the edit before it.
    if (tool_->command() != nullptr) {
        tool_->cancel();
        if (command.name == "undo") {
            return;
        }
    }
    if (actions_.trigger(command)) {
        return;
    }
    if (CommandTool::serves(command)) {
        tool_->start(command, lightOptions(*controller_, viewport_->camera()));
    } else {
        const bool onSelection = command.effect == Command::Effect::Query;
        controller_->run(std::string(command.name) +
                         (onSelection ? controller_->selectedNames() : ""));
    }
}

QMenu* MainWindow::addViewMenu() {
    QMenu* menu = menuBar()->addMenu("&View");
    addDisplayActions(*menu, *controller_);
    auto* overlay = new CurveOverlay(*controller_, *viewport_);
    QAction* construction = menu->addAction("Curve construction", overlay, &QWidget::setVisible);
    construction->setObjectName("curve-construction");
    construction->setCheckable(true);
    for (const auto& [title, name, widget] :
         {std::tuple<QString, QString, QWidget*>("Curvature plot", "plot",
                                                 new CombPlot(*controller_, *viewport_)),
          {"Probe", "probe", new ProbeOverlay(*controller_, *viewport_)}}) {
        QAction* item = menu->addAction(title, widget, &QWidget::setVisible);
        item->setObjectName(name);
        item->setCheckable(true);
        item->setChecked(name == "plot");
        widget->setVisible(item->isChecked());
    }
    action("probe")->setShortcut(Qt::Key_P);
    new LightHandle(*controller_, *viewport_);
    menu->addSeparator();
    QAction* fit = menu->addAction("Fit", viewport_, &Viewport::fit);
    fit->setObjectName("fit");
    fit->setShortcut(Qt::Key_Home);
    for (const StandardView& view : standardViews) {
        QAction* item = menu->addAction(capitalised(view.name), this,
                                        [this, &view] { viewport_->setView(view.name); });
        item->setObjectName(toQt(view.name));
        item->setShortcut(QString("F%1").arg(&view - standardViews.data() + 1));
    }
    return menu;
}

void MainWindow::addToolBar() {
    QToolBar* bar = QMainWindow::addToolBar("Tools");
    bar->setMovable(false);
    bar->addActions({action("open"), action("save"), action("export")});
    bar->addSeparator();
    bar->addActions({action("undo"), action("redo")});
    bar->addSeparator();
    for (const char* name :
         {"curve", "loft", "project", "trim", "fill", "match", "mirror", "pull", "fit"}) {
        bar->addAction(action(name));
    }
    action("curve")->setIconText("Curve");
    bar->addSeparator();
    for (const char* name :
         {"shaded", "zebra", "highlight", "studio", "gaussian", "mean", "joins"}) {
        bar->addAction(action(name));
    }
}

void MainWindow::addPanels(QMenu& viewMenu) {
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
    auto* pages = new QStackedWidget;
    pages->addWidget(new PropertiesPanel(*controller_));
    pages->addWidget(new ToolPanel(*tool_));
    connect(tool_, &CommandTool::started, pages, [pages] { pages->setCurrentIndex(1); });
    connect(tool_, &CommandTool::finished, pages, [pages] { pages->setCurrentIndex(0); });
    QDockWidget* properties = addPanel("Properties", pages, Qt::RightDockWidgetArea);
    QDockWidget* domain =
        addPanel("Domain", new DomainView(*controller_, *tool_), Qt::LeftDockWidgetArea);
    domain->setFeatures(domain->features() | QDockWidget::DockWidgetClosable);
    domain->hide();
    connect(tool_, &CommandTool::started, domain, [this, domain] {
        domain->setVisible(domain->isVisible() || tool_->command()->name == "curve-on");
    });
    domain->toggleViewAction()->setObjectName("domain");
    viewMenu.insertAction(viewMenu.actions().at(viewMenu.actions().indexOf(action("stripes")) + 1),
                          domain->toggleViewAction());
    QDockWidget* analysis =
        addPanel("Analysis", new AnalysisPanel(*controller_), Qt::RightDockWidgetArea);
    tabifyDockWidget(objects, analysis);
    objects->raise();
    QDockWidget* log = addPanel("Commands", commandLine, Qt::BottomDockWidgetArea);
    auto* table = new JoinTable(*controller_, *viewport_);
    connect(table, &JoinTable::saveWanted, this, [this] { actions_.saveJoinTable(); });
    QDockWidget* joins = addPanel("Joins", table, Qt::BottomDockWidgetArea);
    tabifyDockWidget(log, joins);
    joins->hide();
    connect(controller_, &Controller::displayChanged, this,
            [=, this, last = DisplayMode::Shaded]() mutable {
                const DisplayMode mode = controller_->display().mode;
                if (std::exchange(last, mode) == mode) {
                    return;
                }
                joins->setVisible(mode == DisplayMode::Joins);
                joins->raise();
                (mode == DisplayMode::Shaded ? objects : analysis)->raise();
            });
    resizeDocks({objects}, {310}, Qt::Horizontal);
    resizeDocks({objects, properties}, {280, 500}, Qt::Vertical);
    resizeDocks({log}, {130}, Qt::Vertical);
}

void MainWindow::showState() {
    const History& history = controller_->editor().history();
    setWindowTitle(toQt(controller_->title()) + "[*] \u2014 Selvage");
    setWindowModified(history.modified());
    action("undo")->setEnabled(!history.undoTitle().empty());
    action("redo")->setEnabled(!history.redoTitle().empty());
    findChild<QLabel*>("hint")->setText(tool_->command() != nullptr ? toQt(tool_->prompt())
                                                                    : hintFor(*controller_));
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
