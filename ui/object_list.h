#pragma once

#include "ui/controller.h"

#include <QTreeWidget>

namespace selvage {

/// The document's objects under their groups. Its selection is the window's; it marks what the
/// selection is made from and what follows it. Names can be edited, and a click hides or locks.
class ObjectList : public QTreeWidget {
    Q_OBJECT

public:
    enum Column : int { Name, Type, Shown, Locked };

    explicit ObjectList(Controller& controller, QWidget* parent = nullptr);

protected:
    void mousePressEvent(QMouseEvent* event) override;

private:
    void rebuild();
    /// Touches only the rows of changed objects, unless some have come, gone or changed group.
    void followDocument();
    void fillRow(ObjectId id);
    void fillGroupRows();
    QTreeWidgetItem* groupItem(const std::string& path);
    void describe(ObjectId id, const QString& relation = {});
    std::set<ObjectId>
    objectsUnder(const std::function<bool(const QTreeWidgetItem&)>& chosen) const;
    void showSelection();
    void showRelations();
    void publishSelection();
    void rename(const QTreeWidgetItem* item);

    Controller* controller_;
    std::map<ObjectId, EntryPtr> listed_;
    std::map<ObjectId, QTreeWidgetItem*> items_;
    std::map<std::string, QTreeWidgetItem*> groups_;
    std::set<ObjectId> related_;
    bool updating_ = false;
};

} // namespace selvage
