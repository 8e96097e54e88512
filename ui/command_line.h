#pragma once

#include "ui/controller.h"

#include <QWidget>

class QLineEdit;
class QPlainTextEdit;

namespace selvage {

/// A log of the commands that have run and what they said, above a field to type one.
class CommandLine : public QWidget {
    Q_OBJECT

public:
    explicit CommandLine(Controller& controller, QWidget* parent = nullptr);

signals:
    void entered(const QString& line);

private:
    void log(const QString& text, const QColor& colour);

    QPlainTextEdit* log_;
    QLineEdit* field_;
};

} // namespace selvage
