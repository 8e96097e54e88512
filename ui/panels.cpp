#include "ui/panels.h"

#include "ui/analysis_panel.h"
#include "ui/command_line.h"
#include "ui/command_tool.h"
#include "ui/domain_view.h"
#include "ui/join_table.h"
#include "ui/main_window.h"
#include "ui/menus.h"
#include "ui/object_list.h"
#include "ui/properties_panel.h"
#include "ui/tool_panel.h"
#include "ui/viewport.h"

#include <QDockWidget>
#include <QMenu>
#include <QStackedWidget>

namespace selvage {
namespace {

QDockWidget* addPanel(MainWindow& window, const QString& title, QWidget* content,
                      Qt::DockWidgetArea area) {
    auto* dock = new QDockWidget(title, &window);
    dock->setObjectName(title.toLower() + "-panel");
    dock->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
    dock->setWidget(content);
    window.addDockWidget(area, dock);
    return dock;
}

QWidget* objectTree(MainWindow& window) {
    auto* list = new ObjectList(window.controller());
    list->setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(
        list, &QWidget::customContextMenuRequested, list, [list, &window](const QPoint& at) {
            QMenu menu;
            addObjectActions(menu, window);
            menu.addActions({window.action("select-inputs"), window.action("select-dependents"),
                             window.action("show"), window.action("unlock")});
            menu.exec(list->viewport()->mapToGlobal(at));
        });
    return list;
}

/// The tool's options take the place of the properties while it is at work.
QWidget* propertyPages(MainWindow& window) {
    auto* pages = new QStackedWidget;
    pages->addWidget(new PropertiesPanel(window.controller()));
    pages->addWidget(new ToolPanel(window.tool()));
    QObject::connect(&window.tool(), &CommandTool::started, pages, [pages] {
        pages->setCurrentIndex(1);
        pages->parentWidget()->show();
    });
    QObject::connect(&window.tool(), &CommandTool::finished, pages,
                     [pages] { pages->setCurrentIndex(0); });
    return pages;
}

QWidget* commandLog(MainWindow& window) {
    auto* line = new CommandLine(window.controller());
    QObject::connect(line, &CommandLine::entered, &window, [line, &window](const QString& text) {
        window.enter(text);
        line->setFocus(); // A tool that was begun by typing may be given its points so too.
    });
    QObject::connect(line, &CommandLine::escaped, &window, [&window] {
        window.tool().cancel();
        window.viewport().setFocus();
    });
    return line;
}

} // namespace

void addPanels(MainWindow& window) {
    Controller& controller = window.controller();
    CommandTool& tool = window.tool();
    window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    QDockWidget* objects = addPanel(window, "Objects", objectTree(window), Qt::RightDockWidgetArea);
    QDockWidget* properties =
        addPanel(window, "Properties", propertyPages(window), Qt::RightDockWidgetArea);
    QDockWidget* domain =
        addPanel(window, "Domain", new DomainView(controller, tool), Qt::LeftDockWidgetArea);
    domain->hide();
    QObject::connect(&tool, &CommandTool::started, domain, [&tool, domain] {
        domain->setVisible(domain->isVisible() || tool.command()->name == "curve-on");
    });
    QDockWidget* analysis =
        addPanel(window, "Analysis", new AnalysisPanel(controller), Qt::RightDockWidgetArea);
    window.tabifyDockWidget(objects, analysis);
    objects->raise();
    QDockWidget* log = addPanel(window, "Commands", commandLog(window), Qt::BottomDockWidgetArea);
    auto* table = new JoinTable(controller, window.viewport());
    QObject::connect(table, &JoinTable::saveWanted, &window,
                     [&window] { window.documentActions().saveJoinTable(); });
    QDockWidget* joins = addPanel(window, "Joins", table, Qt::BottomDockWidgetArea);
    window.tabifyDockWidget(log, joins);
    joins->hide();
    QObject::connect(&controller, &Controller::displayChanged, &window,
                     [=, &controller, last = DisplayMode::Shaded]() mutable {
                         const DisplayMode mode = controller.display().mode;
                         if (std::exchange(last, mode) == mode) {
                             return;
                         }
                         joins->setVisible(mode == DisplayMode::Joins);
                         joins->raise();
                         (mode == DisplayMode::Shaded ? objects : analysis)->raise();
                     });
    window.resizeDocks({objects}, {310}, Qt::Horizontal);
    window.resizeDocks({objects, properties}, {300, 480}, Qt::Vertical);
    window.resizeDocks({log}, {120}, Qt::Vertical);
}

} // namespace selvage
