#include "ui/display_actions.h"

#include "ui/qt_text.h"

#include <QActionGroup>
#include <QMenu>

namespace selvage {

void addDisplayActions(QMenu& menu, Controller& controller) {
    const auto add = [&](QMenu& to, const QString& title, const QString& name,
                         const std::function<bool(Display)>& isOn,
                         const std::function<void(Display&, bool)>& change) {
        QAction* item = to.addAction(title, &controller, [&controller, change](bool on) {
            controller.changeDisplay([&](Display& display) { change(display, on); });
        });
        item->setObjectName(name);
        item->setCheckable(true);
        const auto show = [=, &controller] { item->setChecked(isOn(controller.display())); };
        QObject::connect(&controller, &Controller::displayChanged, item, show);
        show();
        return item;
    };
    auto* modes = new QActionGroup(&menu);
    QMenu* group = &menu;
    for (const DisplayModeInfo& info : displayModes) {
        group = info.mode == DisplayMode::Highlight  ? menu.addMenu("Lines of light")
                : info.mode == DisplayMode::Gaussian ? menu.addMenu("Curvature")
                : info.mode == DisplayMode::Joins    ? &menu
                                                     : group;
        QAction* item = add(
            *group, toQt(info.title), toQt(info.name),
            [&info](const Display& display) { return display.mode == info.mode; },
            [&info](Display& display, bool) { display.mode = info.mode; });
        item->setShortcut(toQt(info.key));
        modes->addAction(item);
    }
    menu.addSeparator();
    QMenu* parts = menu.addMenu("Show");
    for (const auto& [title, member] :
         {std::pair("Edges", &Display::edges), std::pair("Free edges", &Display::freeEdges),
          std::pair("Grid", &Display::grid), std::pair("Base", &Display::base),
          std::pair("Ribbons", &Display::ribbons), std::pair("Stripes", &Display::stripes)}) {
        add(
            *parts, title, QString(title).toLower(),
            [member](const Display& display) { return display.*member; },
            [member](Display& display, bool on) { display.*member = on; });
    }
    add(
        *parts, "Principal directions", "directions",
        [](const Display& display) { return display.analysis.directions; },
        [](Display& display, bool on) { display.analysis.directions = on; });
}

CommandTool::Options lightOptions(const Controller& controller, const Camera& camera) {
    const LightRig rig = rigFor(controller.display(), controller.scene(), camera);
    CommandTool::Options options{
        {"pattern", std::string(lightPatternNames[static_cast<int>(rig.pattern)])},
        {"toward", placeText(rig.frame.col(2))},
        {"tubes", placeText(rig.frame.col(0))},
        {"count", std::to_string(rig.count)}};
    if (rig.pattern >= LightPattern::Reflection) {
        options["eye"] =
            placeText(camera.orthographic() ? rig.centre + 1e5 * rig.radius * camera.axes().col(2)
                                            : camera.eye());
    }
    return options;
}

} // namespace selvage
