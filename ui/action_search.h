#pragma once

#include <QDialog>

class QLineEdit;
class QMenuBar;
class QTreeWidget;

namespace selvage {

/// Gives the menus' actions the shortcuts that the user has chosen.
void applyShortcuts(const QMenuBar& menus);

/// Every menu item with its shortcut and its help, narrowed by what is typed.
class ActionSearch : public QDialog {
public:
    enum class Purpose : bool { Run, ChangeShortcuts };

    ActionSearch(QMenuBar& menus, Purpose purpose);

    /// Null if nothing matches.
    QAction* chosen() const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void refill();
    /// Takes the keys from any other action that has them.
    void assign(const QKeySequence& keys);

    std::vector<std::pair<QString, QAction*>> actions_; ///< Each with the path of its menu.
    QLineEdit* search_;
    QTreeWidget* list_;
};

} // namespace selvage
