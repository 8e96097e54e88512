#include "ui/tool_bars.h"

#include "ui/fields.h"
#include "ui/main_window.h"
#include "ui/qt_text.h"
#include "ui/theme.h"
#include "ui/units.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QToolBar>
#include <QToolButton>

namespace selvage {
namespace {

/// An empty name makes a gap.
QToolBar* addBar(MainWindow& window, const QString& title, Qt::ToolBarArea area,
                 const QStringList& names) {
    auto* bar = new QToolBar(title);
    bar->setObjectName(title.toLower() + "-bar");
    bar->setMovable(false);
    bar->setIconSize({22, 22});
    window.addToolBar(area, bar);
    for (const QString& name : names) {
        if (name.isEmpty()) {
            bar->addSeparator();
            continue;
        }
        QAction* action = window.action(name);
        action->setIcon(themedIcon(name));
        action->setIconVisibleInMenu(!action->isCheckable());
        if (action->toolTip() != action->text()) {
            action->setToolTip(
                QString("<b>%1</b><br>%2").arg(action->text(), action->toolTip().toHtmlEscaped()));
        }
        bar->addAction(action);
    }
    return bar;
}

void addMenuButton(QToolBar& bar, QMenu& menu) {
    auto* button = new QToolButton;
    button->setText(menu.title() + ' ');
    button->setMenu(&menu);
    button->setPopupMode(QToolButton::InstantPopup);
    bar.addWidget(button);
}

void addPointSettings(QToolBar& bar) {
    QComboBox* way = choiceField("point-way", pointWayNames, 0, [](std::string_view name) {
        pointWayPreference.set(std::ranges::find(pointWayNames, name) - pointWayNames.begin());
    });
    way->setFocusPolicy(Qt::NoFocus);
    auto* title = new QLabel;
    auto* falloff = new QLineEdit;
    falloff->setObjectName("falloff");
    falloff->setFixedWidth(64);
    falloff->setPlaceholderText("none");
    falloff->setToolTip("Control points within this distance follow the selected ones, ever less.");
    const auto show = [=] {
        way->setCurrentIndex(pointWayPreference.index(pointWayNames.size()));
        title->setText(withUnit("  Falloff") + ' ');
        falloff->setText(falloffPreference.on() ? QString::number(falloffPreference.number() /
                                                                  displayUnit().millimetres)
                                                : "");
    };
    QObject::connect(falloff, &QLineEdit::editingFinished, falloff, [falloff] {
        if (falloff->isModified()) {
            falloffPreference.set(
                tryQuantity(falloff->text().toStdString(), displayUnit().millimetres).value_or(0));
        }
    });
    QObject::connect(&preferenceWatch(), &PreferenceWatch::changed, &bar, show);
    show();
    for (QWidget* widget :
         std::initializer_list<QWidget*>{new QLabel(" Drag points "), way, title, falloff}) {
        bar.addWidget(widget);
    }
}

} // namespace

void addToolBars(MainWindow& window) {
    QToolBar* top =
        addBar(window, "Main", Qt::TopToolBarArea,
               {"open", "save", "export", "", "undo", "redo", "", "shaded", "zebra", "highlight",
                "studio", "gaussian", "mean", "joins", "", "fit", "four-views", "palette", ""});
    addMenuButton(*top, *window.findChild<QMenu*>("snap"));
    addMenuButton(*top, *window.findChild<QMenu*>("filter"));
    top->addSeparator();
    addPointSettings(*top);
    addBar(window, "Tools", Qt::LeftToolBarArea,
           {"curve", "line",  "circle", "",        "plane", "extrude", "revolve",
            "loft",  "sweep", "",       "project", "trim",  "fill",    "match",
            "blend", "",      "mirror", "pull",    "pin",   "comb"});
}

} // namespace selvage
