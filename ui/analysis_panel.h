#pragma once

#include "ui/controller.h"

#include <QScrollArea>

class QFormLayout;

namespace selvage {

/// The settings of the display mode that is on.
class AnalysisPanel : public QScrollArea {
    Q_OBJECT

public:
    explicit AnalysisPanel(Controller& controller, QWidget* parent = nullptr);

private:
    using Change = std::function<void(Display&)>;

    void rebuild();
    /// Queued, since the panel is rebuilt as a result.
    void apply(const Change& change);
    void addNumber(const QString& title, double value, std::string_view unit,
                   const std::function<void(Display&, double)>& set);
    void addDirection(std::string_view name, const Vec3& value,
                      const std::function<void(Display&, const Vec3&)>& set);
    void addLightRows(const Lights& lights);
    void addRangeRows();
    void addToleranceRows(const JoinTolerance& tolerance);
    void addReferenceRow();
    void addMeasureButton(const std::string& line);

    Controller* controller_;
    QFormLayout* form_ = nullptr;
};

} // namespace selvage
