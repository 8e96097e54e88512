#include "ui/main_window.h"

#include "ui/action_search.h"
#include "ui/autosave.h"
#include "ui/command_tool.h"
#include "ui/display_actions.h"
#include "ui/gizmo.h"
#include "ui/light_handle.h"
#include "ui/menus.h"
#include "ui/navigation.h"
#include "ui/panels.h"
#include "ui/select_tool.h"
#include "ui/side_labels.h"
#include "ui/snap_cue.h"
#include "ui/start_view.h"
#include "ui/theme.h"
#include "ui/tool_bars.h"
#include "ui/units.h"
#include "ui/view_cube.h"

#include <QCloseEvent>
#include <QDateTime>
#include <QFileInfo>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QProgressBar>
#include <QPushButton>
#include <QStatusBar>

namespace selvage {
namespace {

QString hintFor(const Controller& controller) {
    const Marks& marks = controller.marks();
    if (controller.selectedHole() != nullptr) {
        return "Choose Fill (F) to close this loop.";
    }
    if (!marks.objects.empty()) {
        return "Drag a control point or the gizmo, or click a handle to type a value. In a drag, "
               "X, Y or Z keeps to an axis, Shift is fine and Esc cancels.";
    }
    if (controller.document().entries().empty()) {
        return "Begin with the Curve or Surface menu, or find a command with Ctrl+K.";
    }
    return "Click a surface or a hole. " + navigationHint();
}

} // namespace

MainWindow::MainWindow()
    : controller_(new Controller(this)), viewport_(new Viewport(controller_->exhibit())),
      autosave_(new Autosave(*controller_, this)), actions_(*controller_, this) {
    viewport_->setObjectName("viewport");
    setCentralWidget(viewport_);
    setAcceptDrops(true);
    // Of these, the later one sees events first.
    selectTool_ = new SelectTool(*controller_, *viewport_);
    new Gizmo(*controller_, *viewport_);
    tool_ = new CommandTool(*controller_, *viewport_);
    new SnapCue(*controller_, *viewport_);
    new SideLabels(*controller_, *viewport_);
    new LightHandle(*controller_, *viewport_);
    new ViewCube(*controller_, *viewport_);
    addPanels(*this);
    addMenus(*this);
    addToolBars(*this);
    addStatusWidgets();
    applyShortcuts(*menuBar());
    connectViewport();
    for (const auto change : {&Controller::documentChanged, &Controller::selectionChanged}) {
        connect(controller_, change, this, &MainWindow::showState);
    }
    for (const auto change : {&CommandTool::changed, &CommandTool::finished}) {
        connect(tool_, change, this, &MainWindow::showState);
    }
    connect(controller_, &Controller::failed, this, &MainWindow::showFailure);
    connect(&preferenceWatch(), &PreferenceWatch::changed, this, &MainWindow::applyPreferences);
    if (!restoreGeometry(settings().value("geometry").toByteArray())) {
        resize(QSize(1360, 860).boundedTo(screen()->availableSize() - QSize(0, 40)));
    }
    restoreState(settings().value("layout").toByteArray());
    viewport_->setFocus();
    applyPreferences();
}

void MainWindow::connectViewport() {
    for (const auto change :
         {&Controller::documentChanged, &Controller::selectionChanged, &Controller::previewChanged,
          &Controller::previewWaits, &Controller::hoverChanged, &Controller::displayChanged}) {
        connect(controller_, change, viewport_, &Viewport::redraw);
    }
    connect(controller_, &Controller::documentReplaced, viewport_, &Viewport::fit);
    connect(viewport_, &Viewport::aboutToDraw, controller_, &Controller::previewWhatWaits);
    connect(viewport_, &Viewport::contextMenuWanted, this, &MainWindow::showContextMenu);
    connect(viewport_, &Viewport::failed, this, &MainWindow::showFailure, Qt::QueuedConnection);
}

void MainWindow::addStatusWidgets() {
    auto* hint = new QLabel;
    hint->setObjectName("hint");
    hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    statusBar()->addWidget(hint, 1);
    auto* busy = new QProgressBar;
    busy->setRange(0, 0);
    busy->setMaximumSize(120, 14);
    busy->setToolTip("The preview is being made. Esc cancels.");
    auto* offer = new QPushButton("Add control points");
    offer->setObjectName("offer");
    for (QWidget* widget : std::initializer_list<QWidget*>{busy, offer}) {
        statusBar()->addPermanentWidget(widget);
        widget->hide();
    }
    connect(controller_, &Controller::workerBusy, busy, &QWidget::setVisible);
    connect(controller_, &Controller::reported, offer, [offer](const Report& report) {
        offer->setToolTip(toQt(report.offer));
        offer->setVisible(!report.offer.empty());
    });
    connect(offer, &QPushButton::clicked, this,
            [this, offer] { controller_->run(offer->toolTip().toStdString()); });
}

void MainWindow::start(const QString& file) {
    if (file.isEmpty()) { // Before the window shows, so that nothing is drawn beneath it.
        auto* view = new StartView(actions_, *viewport_);
        connect(controller_, &Controller::documentChanged, view, &QWidget::hide);
        connect(tool_, &CommandTool::started, view, &QWidget::hide);
        view->show();
    }
    show();
    offerRecovery();
    actions_.open(file);
}

void MainWindow::offerRecovery() {
    for (const Autosave::Orphan& orphan : Autosave::orphans()) {
        QMessageBox box(QMessageBox::Question, "Selvage",
                        QString("Selvage ended with unsaved work on %1, from %2.")
                            .arg(orphan.original.isEmpty() ? "a new document"
                                                           : QFileInfo(orphan.original).fileName(),
                                 QFileInfo(orphan.copy).lastModified().toString("d MMMM, hh:mm")),
                        QMessageBox::Open | QMessageBox::Discard | QMessageBox::Cancel, this);
        box.setTextFormat(Qt::PlainText);
        box.button(QMessageBox::Open)->setText("Recover");
        box.button(QMessageBox::Discard)->setText("Discard");
        box.button(QMessageBox::Cancel)->setText("Ask next time");
        const int answer = box.exec();
        if (answer == QMessageBox::Discard) {
            Autosave::discard(orphan);
        } else if (answer == QMessageBox::Open && autosave_->recover(orphan)) {
            return;
        }
    }
}

QAction* MainWindow::action(const QString& name) const {
    return findChild<QAction*>(name);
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
        const bool lit = std::ranges::count(command.parameters, "tubes", &Parameter::name) > 0;
        tool_->start(command, lit ? lightOptions(*controller_, viewport_->camera())
                                  : CommandTool::Options());
    } else {
        const bool onSelection = command.effect == Command::Effect::Query;
        controller_->run(std::string(command.name) +
                         (onSelection ? controller_->selectedNames() : ""));
    }
}

void MainWindow::enter(const QString& line) {
    const std::string first = line.section(' ', 0, 0).toLower().toStdString();
    const auto command = std::ranges::find(commands(), first, &Command::name);
    if (command == commands().end() && tool_->command() != nullptr) {
        tool_->enter(line);
    } else if (command != commands().end() && !line.contains(' ') && !command->menu.empty()) {
        begin(*command);
    } else if (!line.isEmpty()) {
        actions_.runTyped(line);
    }
}

void MainWindow::showContextMenu(const QPoint& position) {
    if (tool_->command() != nullptr) {
        return tool_->confirm();
    }
    selectTool_->ensureSelected(position);
    QMenu menu;
    if (controller_->selectedHole() != nullptr) {
        menu.addAction(action("fill"));
    }
    addObjectActions(menu, *this);
    menu.addActions({action("fit"), action("undo")});
    menu.exec(viewport_->mapToGlobal(position));
}

void MainWindow::applyPreferences() {
    applyTheme();
    viewport_->setFourPanes(fourViews.on());
    if (const Display& now = controller_->display();
        now.background != viewBackground() || now.unit != displayUnit()) {
        controller_->changeDisplay([](Display& display) {
            display.background = viewBackground();
            display.unit = displayUnit();
        });
    }
    showState();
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
    settings().setValue("geometry", saveGeometry());
    settings().setValue("layout", saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    event->setDropAction(Qt::CopyAction);
    event->setAccepted(!urls.isEmpty() && std::ranges::all_of(urls, &QUrl::isLocalFile));
}

void MainWindow::dropEvent(QDropEvent* event) {
    QStringList files;
    for (const QUrl& url : event->mimeData()->urls()) {
        files += url.toLocalFile();
    }
    // The program that gives the files waits until this returns.
    QTimer::singleShot(0, this, [this, files] { actions_.drop(files); });
}

} // namespace selvage
