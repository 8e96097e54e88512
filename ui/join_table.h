#pragma once

#include "ui/controller.h"

#include <QWidget>

class QTableWidget;

namespace selvage {

class Viewport;

/// Each join's worst differences. A click on one shows where it is.
class JoinTable : public QWidget {
    Q_OBJECT

public:
    JoinTable(Controller& controller, Viewport& viewport);

signals:
    void saveWanted();

private:
    void rebuild();
    void showPlace(int row, int column);

    Controller* controller_;
    Viewport* viewport_;
    QTableWidget* table_;
};

} // namespace selvage
