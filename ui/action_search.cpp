#include "ui/action_search.h"

#include "ui/preferences.h"

#include <QCoreApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QKeySequenceEdit>
#include <QLabel>
#include <QLineEdit>
#include <QMenuBar>
#include <QPushButton>
#include <QTreeWidget>
#include <QVBoxLayout>
#include <map>

namespace selvage {
namespace {

constexpr const char* usualKeys = "usualKeys";

void gatherActions(const QWidget& menu, const QString& path,
                   std::vector<std::pair<QString, QAction*>>& all) {
    for (QAction* action : menu.actions()) {
        if (action->menu() != nullptr) {
            gatherActions(*action->menu(),
                          (path.isEmpty() ? "" : path + " \u203A ") + action->text().remove('&'),
                          all);
        } else if (!action->objectName().isEmpty()) {
            all.emplace_back(path, action);
        }
    }
}

QString shortcutKeyOf(const QAction& action) {
    return "shortcuts/" + action.objectName();
}

/// Lower is better; nothing if a word is missing.
std::optional<int> rankOf(const QAction& action, const QString& path, const QString& query) {
    const QString names = action.text() + ' ' + action.objectName();
    const auto holdsAll = [&](const QString& text) {
        return std::ranges::all_of(query.split(' '), [&](const QString& word) {
            return text.contains(word, Qt::CaseInsensitive);
        });
    };
    if (!holdsAll(names + ' ' + path + ' ' + action.toolTip())) {
        return std::nullopt;
    }
    return action.text().compare(query, Qt::CaseInsensitive) == 0 || action.objectName() == query
               ? 0
           : names.startsWith(query, Qt::CaseInsensitive) ? 1
           : holdsAll(names)                              ? 2
                                                          : 3;
}

} // namespace

void applyShortcuts(const QMenuBar& menus) {
    std::vector<std::pair<QString, QAction*>> all;
    gatherActions(menus, {}, all);
    for (const auto& [path, action] : all) {
        action->setProperty(usualKeys, action->shortcut());
        action->setShortcut(
            settings().value(shortcutKeyOf(*action), action->shortcut().toString()).toString());
    }
}

ActionSearch::ActionSearch(QMenuBar& menus, Purpose purpose)
    : QDialog(menus.window()), search_(new QLineEdit), list_(new QTreeWidget) {
    setWindowTitle(purpose == Purpose::Run ? "Find a command" : "Shortcuts");
    resize(620, 460);
    gatherActions(menus, {}, actions_);
    auto* layout = new QVBoxLayout(this);
    auto* help = new QLabel;
    help->setWordWrap(true);
    help->setAlignment(Qt::AlignTop);
    help->setFixedHeight(3 * fontMetrics().lineSpacing());
    for (QWidget* part : std::initializer_list<QWidget*>{search_, list_, help}) {
        layout->addWidget(part);
    }
    search_->setObjectName("search");
    search_->setPlaceholderText("Search");
    search_->installEventFilter(this);
    list_->setHeaderLabels({"Command", "Menu", "Keys"});
    list_->setRootIsDecorated(false);
    list_->header()->resizeSection(0, 260);
    list_->header()->resizeSection(1, 190);
    connect(search_, &QLineEdit::textChanged, this, &ActionSearch::refill);
    connect(list_, &QTreeWidget::currentItemChanged, this,
            [this, help] { help->setText(chosen() != nullptr ? chosen()->toolTip() : ""); });
    if (purpose == Purpose::Run) {
        connect(search_, &QLineEdit::returnPressed, this, &QDialog::accept);
        connect(list_, &QTreeWidget::itemActivated, this, &QDialog::accept);
    } else {
        auto* row = new QHBoxLayout;
        auto* keys = new QKeySequenceEdit;
        row->addWidget(new QLabel("New keys"));
        row->addWidget(keys, 1);
        connect(
            keys, &QKeySequenceEdit::keySequenceChanged, this,
            [this, keys](const QKeySequence& typed) {
                if (!typed.isEmpty()) {
                    assign(typed[0]);
                    keys->clear();
                }
            },
            Qt::QueuedConnection);
        const auto addButton = [&](const QString& title, const std::function<void()>& clicked) {
            auto* button = new QPushButton(title);
            button->setAutoDefault(false);
            connect(button, &QPushButton::clicked, this, clicked);
            row->addWidget(button);
        };
        addButton("None", [this] { assign({}); });
        addButton("Usual", [this] {
            assign(chosen() != nullptr ? chosen()->property(usualKeys).value<QKeySequence>()
                                       : QKeySequence());
        });
        addButton("Close", [this] { reject(); });
        layout->addLayout(row);
    }
    refill();
}

QAction* ActionSearch::chosen() const {
    return list_->currentItem() == nullptr
               ? nullptr
               : list_->currentItem()->data(0, Qt::UserRole).value<QAction*>();
}

bool ActionSearch::eventFilter(QObject* /*watched*/, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? dynamic_cast<QKeyEvent&>(*event).key() : 0;
    return (key == Qt::Key_Up || key == Qt::Key_Down) && QCoreApplication::sendEvent(list_, event);
}

void ActionSearch::refill() {
    std::multimap<int, QTreeWidgetItem*> ranked;
    for (const auto& [path, action] : actions_) {
        if (const std::optional<int> rank = rankOf(*action, path, search_->text().trimmed())) {
            auto* item = new QTreeWidgetItem({action->text(), path, action->shortcut().toString()});
            item->setData(0, Qt::UserRole, QVariant::fromValue(action));
            ranked.emplace(*rank, item);
        }
    }
    list_->clear();
    for (const auto& [rank, item] : ranked) {
        list_->addTopLevelItem(item);
    }
    list_->setCurrentItem(list_->topLevelItem(0));
}

void ActionSearch::assign(const QKeySequence& keys) {
    const QAction* owner = chosen();
    for (const auto& [path, action] : actions_) {
        if (action == owner ||
            (owner != nullptr && !keys.isEmpty() && action->shortcut() == keys)) {
            action->setShortcut(action == owner ? keys : QKeySequence());
            settings().setValue(shortcutKeyOf(*action), action->shortcut().toString());
        }
    }
    for (QTreeWidgetItemIterator item(list_); *item != nullptr; ++item) {
        (*item)->setText(2,
                         (*item)->data(0, Qt::UserRole).value<QAction*>()->shortcut().toString());
    }
}

} // namespace selvage
