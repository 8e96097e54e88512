#pragma once

class QMenu;

namespace selvage {

class MainWindow;

/// The command table's menus, and those for selecting, viewing and settings. The panels must exist.
void addMenus(MainWindow& window);

/// What can be done with the selected objects, for a context menu.
void addObjectActions(QMenu& menu, MainWindow& window);

} // namespace selvage
