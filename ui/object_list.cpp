#include "ui/object_list.h"

#include "ui/qt_text.h"

#include <QHeaderView>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace selvage {
namespace {

/// With more objects than this, groups start closed.
constexpr int fewObjects = 60;

} // namespace

ObjectList::ObjectList(Controller& controller, QWidget* parent)
    : QTreeWidget(parent), controller_(&controller) {
    setColumnCount(2);
    setHeaderHidden(true);
    setSelectionMode(ExtendedSelection);
    setUniformRowHeights(true);
    setIndentation(14);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->resizeSection(1, 84);
    connect(&controller, &Controller::documentChanged, this, &ObjectList::rebuild);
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
        groups_[path] = new QTreeWidgetItem(parent, {toQt(path.substr(slash + 1))});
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
    for (const auto& [id, entry] : controller_->document().entries()) {
        const bool unmet = entry->rule && !entry->rule->met();
        const bool failed = unmet || !entry->error.empty();
        auto* item =
            new QTreeWidgetItem(groupItem(entry->object.group),
                                {toQt(entry->object.name), unmet    ? "not met"
                                                           : failed ? "failed"
                                                                    : toQt(entry->object.type())});
        item->setForeground(1, failed ? QColor(255, 110, 100) : palette().placeholderText());
        if (entry->object.hidden) {
            item->setForeground(0, palette().placeholderText());
            item->setToolTip(0, "Hidden");
        }
        item->setToolTip(1, toQt(entry->error).toHtmlEscaped());
        items_[id] = item;
    }
    for (const auto& [path, item] : groups_) {
        item->setExpanded(wasOpen.contains(path)
                              ? wasOpen[path]
                              : count(items_) <= fewObjects || item->parent() == nullptr);
    }
    for (const ObjectId id : controller_->marks().objects) {
        items_.at(id)->setSelected(true);
    }
    doItemsLayout();
    verticalScrollBar()->setValue(scrolled);
}

void ObjectList::showSelection() {
    if (updating_) {
        return;
    }
    const QScopedValueRollback updating(updating_, true);
    QItemSelection selection;
    for (const ObjectId id : controller_->marks().objects) {
        selection.select(indexFromItem(items_.at(id)), indexFromItem(items_.at(id), 1));
    }
    selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
    if (selection.size() == 1) {
        scrollTo(selection.front().topLeft());
    }
}

void ObjectList::publishSelection() {
    if (updating_) {
        return;
    }
    const QScopedValueRollback updating(updating_, true);
    Marks marks{.points = controller_->marks().points};
    for (const auto& [id, item] : items_) {
        for (const QTreeWidgetItem* owner = item; owner != nullptr; owner = owner->parent()) {
            if (owner->isSelected()) {
                marks.objects.insert(id);
            }
        }
    }
    controller_->setMarks(std::move(marks));
}

} // namespace selvage
