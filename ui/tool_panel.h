#pragma once

#include <QScrollArea>

class QFormLayout;
class QLabel;
class QPushButton;

namespace selvage {

class CommandTool;

/// The options of the command in progress, one field for each parameter that is not pointed at.
class ToolPanel : public QScrollArea {
    Q_OBJECT

public:
    explicit ToolPanel(CommandTool& tool, QWidget* parent = nullptr);

private:
    void rebuild();
    void showState();
    void addPointRows(QFormLayout& form);

    CommandTool* tool_;
    QLabel* state_ = nullptr;
    QPushButton* confirm_ = nullptr;
};

} // namespace selvage
