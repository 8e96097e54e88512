#include "ui/object_list.h"

#include "core/document/needs.h"
#include "ui/preferences.h"
#include "ui/qt_text.h"
#include "ui/theme.h"

#include <QHeaderView>
#include <QMouseEvent>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <ranges>

namespace selvage {
namespace {

/// With more objects than this, groups start closed.
constexpr int fewObjects = 60;

class NameEditor : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                          const QModelIndex& index) const override {
        return index.column() == ObjectList::Name
                   ? QStyledItemDelegate::createEditor(parent, option, index)
                   : nullptr;
    }
};

void showSwitches(QTreeWidgetItem& item, bool hidden, bool locked) {
    static const std::array icons{themedIcon("shown"), themedIcon("hidden"), themedIcon("unlocked"),
                                  themedIcon("locked")};
    item.setIcon(ObjectList::Shown, icons[hidden ? 1 : 0]);
    item.setIcon(ObjectList::Locked, icons[locked ? 3 : 2]);
    item.setData(ObjectList::Shown, Qt::UserRole, hidden);
    item.setData(ObjectList::Locked, Qt::UserRole, locked);
    item.setFlags(item.flags() | Qt::ItemIsEditable);
}

/// A group is hidden or locked when all that it holds is.
void showGroupSwitches(QTreeWidgetItem& group) {
    const auto all = [&](int column) {
        return std::ranges::all_of(std::views::iota(0, group.childCount()), [&](int i) {
            return group.child(i)->data(column, Qt::UserRole).toBool();
        });
    };
    showSwitches(group, all(ObjectList::Shown), all(ObjectList::Locked));
}

} // namespace

ObjectList::ObjectList(Controller& controller, QWidget* parent)
    : QTreeWidget(parent), controller_(&controller) {
    setColumnCount(4);
    setItemDelegate(new NameEditor(this));
    setEditTriggers(DoubleClicked);
    setExpandsOnDoubleClick(false);
    setHeaderHidden(true);
    setSelectionMode(ExtendedSelection);
    setUniformRowHeights(true);
    setIndentation(14);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setMinimumSectionSize(20);
    header()->resizeSection(Type, 92);
    header()->resizeSection(Shown, 22);
    header()->resizeSection(Locked, 22);
    connect(&preferenceWatch(), &PreferenceWatch::changed, this, &ObjectList::rebuild,
            Qt::QueuedConnection);
    connect(&controller, &Controller::failed, this, &ObjectList::rebuild); // A name may be refused.
    connect(this, &QTreeWidget::itemChanged, this, &ObjectList::rename);
    connect(&controller, &Controller::documentChanged, this, &ObjectList::followDocument);
    connect(&controller, &Controller::selectionChanged, this, &ObjectList::showSelection);
    connect(this, &QTreeWidget::itemSelectionChanged, this, &ObjectList::publishSelection);
}

QTreeWidgetItem* ObjectList::groupItem(const std::string& path) {
    if (path.empty()) {
        return invisibleRootItem();
    }
    if (!groups_.contains(path)) {
        const std::size_t slash = path.rfind('/');
        QTreeWidgetItem* parent =
            groupItem(slash == std::string::npos ? "" : path.substr(0, slash));
        groups_[path] = new QTreeWidgetItem(parent);
    }
    return groups_[path];
}

void ObjectList::rebuild() {
    const QScopedValueRollback updating(updating_, true);
    const int scrolled = verticalScrollBar()->value();
    std::map<std::string, bool> wasOpen;
    for (const auto& [path, item] : groups_) {
        wasOpen[path] = item->isExpanded();
    }
    clear();
    items_.clear();
    groups_.clear();
    related_.clear();
    listed_ = controller_->editor().committed().entries();
    for (const auto& [id, entry] : listed_) {
        items_[id] = new QTreeWidgetItem;
        fillRow(id);
        groupItem(entry->object.group)->addChild(items_[id]);
    }
    fillGroupRows();
    for (const auto& [path, item] : groups_) {
        item->setExpanded(wasOpen.contains(path)
                              ? wasOpen[path]
                              : count(items_) <= fewObjects || item->parent() == nullptr);
    }
    doItemsLayout();
    verticalScrollBar()->setValue(scrolled);
    updating_ = false;
    showSelection();
}

void ObjectList::followDocument() {
    const std::map<ObjectId, EntryPtr>& entries = controller_->editor().committed().entries();
    std::vector<ObjectId> changed;
    const auto keepsItsPlace = [&](const auto& now, const auto& before) {
        if (now == before) {
            return true;
        }
        changed.push_back(now.first);
        return now.first == before.first && now.second->object.group == before.second->object.group;
    };
    if (!std::ranges::equal(entries, listed_, keepsItsPlace)) {
        return rebuild();
    }
    const QScopedValueRollback updating(updating_, true);
    for (const ObjectId id : changed) {
        listed_[id] = entries.at(id);
        fillRow(id);
    }
    fillGroupRows();
    updating_ = false;
    showSelection();
}

void ObjectList::fillRow(ObjectId id) {
    const Object& object = listed_.at(id)->object;
    QTreeWidgetItem& item = *items_.at(id);
    item.setText(Name, toQt(object.name));
    item.setForeground(Name, object.hidden ? palette().placeholderText() : QBrush());
    item.setData(Name, Qt::DecorationRole, object.colour ? toQt(*object.colour) : QVariant());
    showSwitches(item, object.hidden, object.locked);
    describe(id);
}

void ObjectList::fillGroupRows() {
    for (const auto& [path, item] : std::views::reverse(groups_)) { // Inner groups come first.
        item->setText(Name, toQt(path.substr(path.rfind('/') + 1)));
        showGroupSwitches(*item);
    }
}

void ObjectList::describe(ObjectId id, const QString& relation) {
    const Entry& entry = controller_->editor().committed().at(id);
    const bool unmet = entry.rule && !entry.rule->met();
    const bool failed = unmet || !entry.error.empty();
    QTreeWidgetItem& item = *items_.at(id);
    item.setText(Type, unmet                ? "not met"
                       : failed             ? "failed"
                       : relation.isEmpty() ? toQt(entry.object.type())
                                            : relation);
    item.setForeground(Type, failed               ? failureColour()
                             : relation.isEmpty() ? palette().placeholderText().color()
                                                  : warningColour());
    item.setToolTip(Type, toQt(entry.error).toHtmlEscaped());
}

void ObjectList::showRelations() {
    const Document& document = controller_->editor().committed();
    const std::set<ObjectId>& selected = controller_->marks().objects;
    for (const ObjectId id : std::exchange(related_, {})) {
        describe(id);
    }
    for (const ObjectId user : document.derived()) {
        for (const ObjectId input : inputsOf(document.at(user).object)) {
            if (items_.contains(input) && selected.contains(input) != selected.contains(user)) {
                const bool leads = selected.contains(user);
                describe(*related_.insert(leads ? input : user).first,
                         leads ? "\u2191 its input" : "\u2193 follows it");
            }
        }
    }
}

void ObjectList::showSelection() {
    if (updating_) {
        return;
    }
    const QScopedValueRollback updating(updating_, true);
    QItemSelection selection;
    for (const ObjectId id : controller_->marks().objects) {
        selection.select(indexFromItem(items_.at(id)), indexFromItem(items_.at(id), Locked));
    }
    selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
    if (selection.size() == 1) {
        scrollTo(selection.front().topLeft());
    }
    showRelations();
}

std::set<ObjectId>
ObjectList::objectsUnder(const std::function<bool(const QTreeWidgetItem&)>& chosen) const {
    std::set<ObjectId> ids;
    for (const auto& [id, item] : items_) {
        for (const QTreeWidgetItem* owner = item; owner != nullptr; owner = owner->parent()) {
            if (chosen(*owner)) {
                ids.insert(id);
            }
        }
    }
    return ids;
}

void ObjectList::publishSelection() {
    if (updating_) {
        return;
    }
    const QScopedValueRollback updating(updating_, true);
    controller_->setMarks(
        {objectsUnder(&QTreeWidgetItem::isSelected), controller_->marks().points});
    showRelations();
}

void ObjectList::mousePressEvent(QMouseEvent* event) {
    const QTreeWidgetItem* item = itemAt(event->pos());
    const int column = columnAt(event->pos().x());
    if (item == nullptr || column < Shown || event->button() != Qt::LeftButton) {
        return QTreeWidget::mousePressEvent(event);
    }
    const bool on = item->data(column, Qt::UserRole).toBool();
    std::string line = column == Shown ? (on ? "show" : "hide") : (on ? "unlock" : "lock");
    for (const ObjectId id :
         objectsUnder([&](const QTreeWidgetItem& owner) { return &owner == item; })) {
        line += " " + asWord(controller_->editor().committed().at(id).object.name);
    }
    controller_->runLater(line);
}

void ObjectList::rename(const QTreeWidgetItem* item) {
    if (updating_) {
        return;
    }
    const std::string name = asWord(item->text(Name).toStdString());
    for (const auto& [id, own] : items_) {
        if (own == item) {
            controller_->runLater(
                fmt::format("rename {} {}",
                            asWord(controller_->editor().committed().at(id).object.name), name));
        }
    }
    for (const auto& [path, own] : groups_) {
        if (own == item) {
            controller_->runLater(fmt::format("rename-group {} {}", asWord(path), name));
        }
    }
}

} // namespace selvage
