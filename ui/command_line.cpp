#include "ui/command_line.h"

#include "ui/preferences.h"
#include "ui/qt_text.h"
#include "ui/theme.h"
#include "ui/units.h"

#include <QKeyEvent>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QVBoxLayout>

namespace selvage {

CommandLine::CommandLine(Controller& controller, QWidget* parent)
    : QWidget(parent), controller_(&controller), log_(new QPlainTextEdit), field_(new QLineEdit),
      history_(settings().value("history").toStringList()), recalled_(history_.size()) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 0, 4, 2);
    layout->setSpacing(3);
    layout->addWidget(log_);
    layout->addWidget(field_);
    log_->setReadOnly(true);
    log_->setFocusPolicy(Qt::ClickFocus);
    log_->setMaximumBlockCount(5000);
    log_->setMinimumHeight(40);
    field_->setObjectName("command");
    field_->setPlaceholderText("Type a command, such as: fill 0,0,0 g2. Tab completes it.");
    setFocusProxy(field_);

    field_->installEventFilter(this);
    connect(field_, &QLineEdit::returnPressed, this, &CommandLine::enter);
    connect(&controller, &Controller::commandStarted, this,
            [this](const QString& line) { log("> " + line, palette().placeholderText().color()); });
    connect(&controller, &Controller::failed, this,
            [this](const QString& message) { log(message, failureColour()); });
    connect(&controller, &Controller::reported, this, [this](const Report& report) {
        for (const std::string& note : report.notes) {
            log(toQt(note));
        }
        for (const Figure& figure : report.figures) {
            log(capitalised(displayUnit().converted(figure).text()));
        }
        for (const std::string& warning : report.warnings) {
            log(toQt(warning), warningColour());
        }
    });
}

bool CommandLine::eventFilter(QObject* /*watched*/, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? dynamic_cast<QKeyEvent&>(*event).key() : 0;
    if (key == Qt::Key_Up || key == Qt::Key_Down) {
        recall(key == Qt::Key_Up ? -1 : 1);
    } else if (key == Qt::Key_Tab && !field_->text().isEmpty()) {
        complete();
    } else if (key == Qt::Key_Escape) {
        field_->clear();
        emit escaped();
    } else {
        return false;
    }
    return true;
}

QStringList CommandLine::completionsOf(const QString& line) const {
    const QString start = line.left(line.lastIndexOf(' ') + 1);
    QStringList lines;
    for (const Command& command : commands()) {
        if (start.isEmpty()) {
            lines += toQt(command.name) + ' ';
        } else if (start.section(' ', 0, 0) == toQt(command.name)) {
            for (const Parameter& parameter : command.parameters) {
                lines += parameter.required() ? "" : start + toQt(parameter.name) + '=';
            }
            for (const auto& [id, entry] : controller_->document().entries()) {
                lines += start + toQt(asWord(entry->object.name));
            }
        }
    }
    lines.removeIf([&](const QString& whole) { return !whole.startsWith(line); });
    lines.sort();
    return lines;
}

void CommandLine::complete() {
    QStringList lines = completionsOf(field_->text());
    if (lines.isEmpty()) {
        return;
    }
    const QString& first = lines.first();
    const qsizetype typed = field_->text().lastIndexOf(' ') + 1;
    field_->setText(
        first.left(std::ranges::mismatch(first, std::as_const(lines).last()).in1 - first.begin()));
    if (lines.size() > 1) {
        std::ranges::for_each(lines, [&](QString& line) { line.remove(0, typed); });
        log(lines.join("  "));
    }
}

void CommandLine::recall(int step) {
    recalled_ = std::clamp<qsizetype>(recalled_ + step, 0, history_.size());
    field_->setText(history_.value(recalled_));
}

void CommandLine::enter() {
    constexpr int mostLines = 200;
    const QString line = field_->text().trimmed();
    field_->clear();
    if (!line.isEmpty()) {
        history_.removeAll(line);
        history_.append(line);
        history_ = history_.mid(std::max<qsizetype>(history_.size() - mostLines, 0));
        settings().setValue("history", history_);
    }
    recalled_ = history_.size();
    emit entered(line);
}

void CommandLine::log(const QString& text, const QColor& colour) {
    QTextCharFormat format;
    if (colour.isValid()) {
        format.setForeground(colour);
    }
    log_->moveCursor(QTextCursor::End);
    log_->setCurrentCharFormat(format);
    log_->appendPlainText(text.left(2000));
    log_->verticalScrollBar()->setValue(log_->verticalScrollBar()->maximum());
}

} // namespace selvage
