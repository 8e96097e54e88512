#pragma once

#include "ui/controller.h"

#include <QTreeWidget>

namespace selvage {

/// The document's objects under their groups. Its selection is the window's.
class ObjectList : public QTreeWidget {
    Q_OBJECT

public:
    explicit ObjectList(Controller& controller, QWidget* parent = nullptr);

private:
    void rebuild();
    QTreeWidgetItem* groupItem(const std::string& path);
    void showSelection();
    void publishSelection();

    Controller* controller_;
    std::map<ObjectId, QTreeWidgetItem*> items_;
    std::map<std::string, QTreeWidgetItem*> groups_;
    bool updating_ = false;
};

} // namespace selvage
