#pragma once

namespace selvage {

class MainWindow;

/// Docks the object tree, the properties, the analysis, the domain, the log and the join table.
void addPanels(MainWindow& window);

} // namespace selvage
