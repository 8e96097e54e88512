#include "ui/menus.h"

#include "core/base/quantity.h"
#include "ui/action_search.h"
#include "ui/comb_plot.h"
#include "ui/curve_overlay.h"
#include "ui/display_actions.h"
#include "ui/main_window.h"
#include "ui/navigation.h"
#include "ui/probe_overlay.h"
#include "ui/selection_actions.h"

#include <QActionGroup>
#include <QDockWidget>
#include <QFileInfo>
#include <QLineEdit>
#include <QMenuBar>
#include <QMessageBox>

namespace selvage {
namespace {

QAction* addItem(QMenu& menu, const QString& title, const QString& name, const QString& keys,
                 const std::function<void()>& chosen) {
    QAction* item = menu.addAction(title);
    QObject::connect(item, &QAction::triggered, item, chosen);
    item->setObjectName(name);
    item->setShortcut(keys);
    return item;
}

using Menus = std::map<std::string, QMenu*>;

QAction* addSetting(QMenu& menu, const QString& title, const QString& name,
                    const std::function<bool()>& isOn, const std::function<void()>& chosen) {
    QAction* item = addItem(menu, title, name, {}, chosen);
    item->setCheckable(true);
    item->setChecked(isOn());
    QObject::connect(&preferenceWatch(), &PreferenceWatch::changed, item,
                     [=] { item->setChecked(isOn()); });
    return item;
}

QAction* addToggle(QMenu& menu, const Toggle& toggle) {
    return addSetting(
        menu, toQt(toggle.title), toQt(toggle.preference.key), [&toggle] { return toggle.on(); },
        [&toggle] { toggle.preference.set(toggle.on() ? 0 : 1); });
}

void addToggles(QMenu& menu, const QString& title, std::initializer_list<const Toggle*> toggles) {
    QMenu* own = menu.addMenu(title);
    own->setObjectName(title.toLower());
    for (const Toggle* toggle : toggles) {
        addToggle(*own, *toggle);
    }
}

void addChoices(QMenu& menu, const QString& title, const Preference& preference,
                std::span<const std::string_view> names) {
    QMenu* own = menu.addMenu(title);
    auto* group = new QActionGroup(own);
    for (int i = 0; i < count(names); ++i) {
        group->addAction(addSetting(
            *own, names[i].size() > 2 ? capitalised(names[i]) : toQt(names[i]),
            QString("%1-%2").arg(toQt(preference.key), toQt(names[i]).section(' ', -1).toLower()),
            [&preference, i, size = names.size()] { return preference.index(size) == i; },
            [&preference, i] { preference.set(i); }));
    }
}

void addCommands(Menus& menus, MainWindow& window) {
    for (const Command& command : commands()) {
        if (command.menu.empty()) {
            continue;
        }
        const std::string path(command.menu);
        if (const std::size_t slash = path.find('/'); !menus.contains(path)) {
            menus[path] = menus.at(path.substr(0, slash))->addMenu(toQt(path.substr(slash + 1)));
        }
        addItem(*menus[path], toQt(command.title), toQt(command.name), toQt(command.shortcut), [&] {
            window.begin(command);
        })->setToolTip(toQt(command.help));
    }
}

void completeFileMenu(QMenu& menu, MainWindow& window) {
    DocumentActions& actions = window.documentActions();
    menu.insertAction(window.action("export"), addItem(menu, "Save as", "save-as", "Ctrl+Shift+S",
                                                       [&] { actions.saveAs(); }));
    addItem(menu, "Export STEP or IGES", "export-cad", "Ctrl+Shift+E",
            [&] { actions.exportCad(); });
    addItem(menu, "Save picture", "picture", {}, [&] { actions.savePicture(window.viewport()); });
    menu.addSeparator();
    addItem(menu, "Run script", "run-script", {}, [&] { actions.runScript(); });
    QMenu* recent = menu.addMenu("Recent");
    QObject::connect(&menu, &QMenu::aboutToShow, recent, [recent, &actions] {
        recent->clear();
        for (const QString& file : DocumentActions::recentFiles()) {
            addItem(*recent, QFileInfo(file).fileName().replace("&", "&&"), {}, {},
                    [&actions, file] { actions.open(file); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* examples = menu.addMenu("Examples");
    for (const QString& name : DocumentActions::examples()) {
        addItem(*examples, name, name, {}, [&actions, name] { actions.openExample(name); });
    }
    menu.addSeparator();
    addItem(menu, "Quit", "quit", "Ctrl+Q", [&] { window.close(); });
}

void completeEditMenu(QMenu& menu, MainWindow& window) {
    DocumentActions& actions = window.documentActions();
    QAction* deletion = window.action("delete");
    menu.insertSeparator(deletion);
    menu.insertAction(deletion, addItem(menu, "Copy to clipboard", "clipboard-copy", "Ctrl+C",
                                        [&] { actions.copy(); }));
    menu.insertAction(deletion, addItem(menu, "Paste from clipboard", "clipboard-paste", "Ctrl+V",
                                        [&] { actions.paste(); }));
    menu.insertSeparator(window.action("hide"));
}

void fillSelectMenu(QMenu& menu, MainWindow& window) {
    for (const SelectionAction& action : selectionActions()) {
        addItem(menu, action.title, action.name, action.keys, [&] {
            Controller& controller = window.controller();
            controller.setMarks(action.apply(controller.document(), controller.marks()));
        });
    }
    menu.addSeparator();
    addToggles(
        menu, "Filter",
        {&pickPoints, &pickCurves, &pickSurfaces, &pickHoles, &pickMeshes, &pickAnnotations});
}

/// The standard views, then those that the document holds.
void addViewMenus(QMenu& menu, MainWindow& window) {
    Controller& controller = window.controller();
    Viewport& viewport = window.viewport();
    QMenu* views = menu.addMenu("Look from");
    for (const StandardView& view : standardViews) {
        addItem(*views, capitalised(view.name), toQt(view.name),
                QString("F%1").arg(&view - standardViews.data() + 1),
                [&] { viewport.setView(view.name); });
    }
    views->addSeparator();
    const qsizetype fixed = views->actions().size();
    QObject::connect(&controller, &Controller::documentChanged, views, [&, views, fixed] {
        qDeleteAll(views->actions().mid(fixed));
        for (const ObjectId id : controller.scene().annotated()) {
            const Entry& entry = controller.scene().document().at(id);
            if (const std::optional<Viewpoint> saved = viewpointOf(entry)) {
                const QString name = toQt(entry.object.name);
                addItem(*views, QString(name).replace("&", "&&"), "view:" + name, {},
                        [&viewport, saved] {
                            viewport.moveCamera([&](Camera& camera) { camera.moveTo(*saved); });
                        });
            }
        }
    });
    addItem(menu, "Save this view\u2026", "view", {},
            [&] { window.documentActions().saveView(viewport.camera().viewpoint()); });
}

void fillViewMenu(QMenu& menu, MainWindow& window) {
    Controller& controller = window.controller();
    Viewport& viewport = window.viewport();
    addDisplayActions(menu, controller);
    const auto addOverlay = [&](const QString& title, const QString& name, const QString& keys,
                                QWidget* overlay, bool on) {
        QAction* item = addItem(menu, title, name, keys,
                                [overlay] { overlay->setVisible(overlay->isHidden()); });
        item->setCheckable(true);
        item->setChecked(on);
        overlay->setVisible(on);
    };
    addOverlay("Curve construction", "curve-construction", {},
               new CurveOverlay(controller, viewport), false);
    addOverlay("Curvature plot", "plot", {}, new CombPlot(controller, viewport), true);
    addOverlay("Probe", "probe", "P", new ProbeOverlay(controller, viewport), false);
    addToggle(menu, showGizmo);
    QMenu* panels = menu.addMenu("Panels");
    for (const QDockWidget* dock : window.findChildren<QDockWidget*>()) {
        dock->toggleViewAction()->setObjectName(
            dock->objectName() == "domain-panel" ? "domain" : dock->objectName());
        panels->addAction(dock->toggleViewAction());
    }
    menu.addSeparator();
    addToggle(menu, fourViews)->setShortcut(QString("Ctrl+4"));
    addItem(menu, "Perspective or parallel", "projection", "0", [&] {
        viewport.moveCamera([](Camera& camera) { camera.setOrthographic(!camera.orthographic()); });
    });
    addItem(menu, "Fit", "fit", "Home", [&] { viewport.fit(); });
    addViewMenus(menu, window);
}

void fillSettingsMenu(QMenu& menu, MainWindow& window) {
    std::array<std::string_view, lengthUnits.size()> units;
    std::ranges::transform(lengthUnits, units.begin(), &LengthUnit::name);
    addToggles(menu, "Snap",
               {&snapGrid, &snapEnds, &snapMidpoints, &snapControlPoints, &snapCurves,
                &snapSurfaces, &snapDrags});
    addChoices(menu, "Drag points", pointWayPreference, pointWayNames);
    addChoices(menu, "Units", unitPreference, units);
    addChoices(menu, "Navigation", navigationPreference, navigationNames);
    addChoices(menu, "Theme", themePreference, themeNames);
    addItem(menu, "Shortcuts", "shortcuts", {}, [&] {
        ActionSearch(*window.menuBar(), ActionSearch::Purpose::ChangeShortcuts).exec();
    });
}

void fillHelpMenu(QMenu& menu, MainWindow& window) {
    addItem(menu, "Find a command", "palette", "Ctrl+K", [&] {
        ActionSearch search(*window.menuBar(), ActionSearch::Purpose::Run);
        if (search.exec() == QDialog::Accepted && search.chosen() != nullptr) {
            QTimer::singleShot(0, search.chosen(), &QAction::trigger);
        }
    });
    addItem(menu, "Type a command", "type-command", "Space", [&] {
        window.findChild<QDockWidget*>("commands-panel")->show();
        window.findChild<QDockWidget*>("commands-panel")->raise();
        window.findChild<QLineEdit*>("command")->setFocus();
    });
    addItem(menu, "About", "about", {}, [&] {
        QMessageBox::about(&window, "Selvage",
                           "Selvage " SELVAGE_VERSION
                           "\nA surface modeller whose trimmed surfaces join exactly.");
    });
}

} // namespace

void addMenus(MainWindow& window) {
    Menus menus;
    for (const char* title :
         {"&File", "&Edit", "Se&lect", "&Curve", "&Surface", "&Trim", "&Modify", "T&ransform",
          "Sha&pe", "F&it", "&Analyse", "&View", "Settin&gs", "&Help"}) {
        menus[QString(title).remove('&').toStdString()] = window.menuBar()->addMenu(title);
    }
    addCommands(menus, window);
    completeFileMenu(*menus.at("File"), window);
    completeEditMenu(*menus.at("Edit"), window);
    fillSelectMenu(*menus.at("Select"), window);
    fillViewMenu(*menus.at("View"), window);
    fillSettingsMenu(*menus.at("Settings"), window);
    fillHelpMenu(*menus.at("Help"), window);
}

void addObjectActions(QMenu& menu, MainWindow& window) {
    for (const char* name : {"move", "detach", "hide", "isolate", "lock", "group", "ungroup",
                             "colour", "clipboard-copy", "delete"}) {
        if (!window.controller().marks().objects.empty()) {
            menu.addAction(window.action(name));
        }
    }
    menu.addSeparator();
}

} // namespace selvage
