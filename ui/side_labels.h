#pragma once

#include "ui/controller.h"

class QToolButton;

namespace selvage {

class Viewport;

/// A label in the view on each side of the selected fill or matched surface. It names the side's
/// continuity, and a click goes on to the next.
class SideLabels : public QObject {
    Q_OBJECT

public:
    SideLabels(Controller& controller, Viewport& viewport);

private:
    void rebuild();
    void place();

    Controller* controller_;
    Viewport* viewport_;
    ObjectId object_ = 0;
    std::vector<QToolButton*> labels_; ///< For each side.
};

} // namespace selvage
