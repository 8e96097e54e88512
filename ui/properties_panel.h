#pragma once

#include "ui/controller.h"

#include <QScrollArea>

class QFormLayout;

namespace selvage {

/// Shows the selection's properties. Each field that can be edited issues a command.
class PropertiesPanel : public QScrollArea {
    Q_OBJECT

public:
    explicit PropertiesPanel(Controller& controller, QWidget* parent = nullptr);

private:
    void rebuild();
    void showDocument();
    void showHole(const HoleOutline& hole);
    void showPoint(PointRef point);
    void showObject(ObjectId id);

    void addText(const QString& label, const std::string& text);

    Controller* controller_;
    QFormLayout* form_ = nullptr;
};

} // namespace selvage
