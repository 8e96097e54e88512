#include "ui/tool_panel.h"

#include "ui/command_tool.h"
#include "ui/fields.h"
#include "ui/qt_text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace selvage {

ToolPanel::ToolPanel(CommandTool& tool, QWidget* parent) : QScrollArea(parent), tool_(&tool) {
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    connect(&tool, &CommandTool::started, this, &ToolPanel::rebuild);
    connect(&tool, &CommandTool::changed, this, &ToolPanel::showState);
}

void ToolPanel::rebuild() {
    auto* page = new QWidget;
    auto* form = new QFormLayout(page);
    form->addRow(new QLabel(QString("<b>%1</b>").arg(toQt(tool_->command()->title))));
    state_ = textField("");
    state_->setObjectName("tool-state");
    form->addRow(state_);
    for (const Parameter& parameter : tool_->command()->parameters) {
        if (!CommandTool::isPicked(parameter)) {
            QWidget* field = fieldFor(parameter);
            field->setObjectName(toQt(parameter.name));
            field->setToolTip(toQt(parameter.help));
            form->addRow(capitalised(parameter.name).replace('-', ' '), field);
        }
    }
    confirm_ = new QPushButton("OK");
    auto* cancel = new QPushButton("Cancel");
    connect(confirm_, &QPushButton::clicked, tool_, &CommandTool::confirm);
    connect(cancel, &QPushButton::clicked, tool_, &CommandTool::cancel);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(confirm_);
    buttons->addWidget(cancel);
    form->addRow(buttons);
    setWidget(page);
}

QWidget* ToolPanel::fieldFor(const Parameter& parameter) {
    const auto set = [this, name = parameter.name](std::string_view value) {
        tool_->setOption(name, std::string(value));
    };
    const bool isContinuity = parameter.type == Parameter::Type::Continuity;
    if (isContinuity || parameter.type == Parameter::Type::Choice) {
        const std::span<const std::string_view> names =
            isContinuity ? continuityNames : parameter.choices;
        const auto shown = std::ranges::find(names, parameter.preset);
        return choiceField({}, names,
                           shown == names.end() ? 0 : static_cast<int>(shown - names.begin()), set);
    }
    if (parameter.type == Parameter::Type::Switch) {
        auto* box = new QCheckBox;
        box->setChecked(parameter.preset == "yes");
        connect(box, &QCheckBox::toggled, this, [set](bool on) { set(on ? "yes" : "no"); });
        return box;
    }
    auto* field = new QLineEdit(toQt(tool_->option(parameter.name)));
    field->setPlaceholderText(parameter.preset.empty() ? "automatic" : toQt(parameter.preset));
    connect(field, &QLineEdit::textEdited, this, [set, type = parameter.type](QString text) {
        if (type == Parameter::Type::Number) {
            text.replace(',', '.');
        }
        set(text.trimmed().toStdString());
    });
    connect(field, &QLineEdit::returnPressed, tool_, &CommandTool::confirm);
    return field;
}

void ToolPanel::showState() {
    const bool failed = !tool_->problem().empty();
    state_->setText(failed ? capitalised(tool_->problem()) : toQt(tool_->prompt()));
    state_->setStyleSheet(failed ? "color: #ff9a8c" : "");
    confirm_->setEnabled(tool_->complete() && !failed);
}

} // namespace selvage
