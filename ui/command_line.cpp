#include "ui/command_line.h"

#include "ui/qt_text.h"

#include <QCompleter>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QVBoxLayout>

namespace selvage {

CommandLine::CommandLine(Controller& controller, QWidget* parent)
    : QWidget(parent), log_(new QPlainTextEdit), field_(new QLineEdit) {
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
    field_->setPlaceholderText("Type a command, such as: fill 0,0,0 g2");
    setFocusProxy(field_);

    QStringList names;
    for (const Command& command : commands()) {
        names.push_back(toQt(command.name));
    }
    field_->setCompleter(new QCompleter(names, field_));
    field_->completer()->setCompletionMode(QCompleter::InlineCompletion);
    connect(field_, &QLineEdit::returnPressed, this, [this] {
        const QString line = field_->text().trimmed();
        field_->clear();
        if (!line.isEmpty()) {
            emit entered(line);
        }
    });

    connect(&controller, &Controller::commandStarted, this,
            [this](const QString& line) { log("> " + line, palette().placeholderText().color()); });
    connect(&controller, &Controller::failed, this,
            [this](const QString& message) { log(message, QColor(255, 110, 100)); });
    connect(&controller, &Controller::reported, this, [this](const Report& report) {
        for (const std::string& note : report.notes) {
            log(toQt(note), palette().text().color());
        }
        for (const Figure& figure : report.figures) {
            log(capitalised(figure.text()), palette().text().color());
        }
        for (const std::string& warning : report.warnings) {
            log(toQt(warning), QColor(255, 196, 92));
        }
    });
}

void CommandLine::log(const QString& text, const QColor& colour) {
    log_->appendHtml(QString("<span style='color:%1'>%2</span>")
                         .arg(colour.name(), text.left(2000).toHtmlEscaped()));
    log_->verticalScrollBar()->setValue(log_->verticalScrollBar()->maximum());
}

} // namespace selvage
