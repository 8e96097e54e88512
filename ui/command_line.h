#pragma once

#include "ui/controller.h"

#include <QWidget>

class QLineEdit;
class QPlainTextEdit;

namespace selvage {

/// A log of the commands that have run and what they said, above a field to type one. Tab
/// completes a command, an option or an object's name; Up and Down bring back earlier lines.
class CommandLine : public QWidget {
    Q_OBJECT

public:
    explicit CommandLine(Controller& controller, QWidget* parent = nullptr);

signals:
    void entered(const QString& line);
    void escaped();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// The whole lines that the last word of `line` could become.
    QStringList completionsOf(const QString& line) const;
    void complete();
    void recall(int step);
    void enter();
    /// By default in the theme's colour for text.
    void log(const QString& text, const QColor& colour = {});

    Controller* controller_;
    QPlainTextEdit* log_;
    QLineEdit* field_;
    QStringList history_;
    qsizetype recalled_ = 0;
};

} // namespace selvage
