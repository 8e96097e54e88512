#pragma once

namespace selvage {

class MainWindow;

/// Files, display and drag settings along the top; the commonest tools down the side. The menus
/// must exist.
void addToolBars(MainWindow& window);

} // namespace selvage
