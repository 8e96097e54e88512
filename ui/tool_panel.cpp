#include "ui/tool_panel.h"

#include "core/base/text.h"
#include "ui/command_tool.h"
#include "ui/fields.h"
#include "ui/qt_text.h"
#include "ui/theme.h"
#include "ui/units.h"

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
    const std::vector<Parameter>& parameters = tool_->command()->parameters;
    if (std::ranges::any_of(
            parameters, [](const Parameter& own) { return own.required() && own.isHandle(); })) {
        addPointRows(*form);
    }
    for (const Parameter& parameter : parameters) {
        // Lists of further points or objects are for scripts.
        if (CommandTool::isPicked(parameter) ||
            (tool_->command()->dragged && parameter.required()) ||
            (parameter.repeats() && parameter.choices.empty())) {
            continue;
        }
        QWidget* field =
            addOptionRow(*form, parameter, tool_->option(parameter.name), Typing::AtEachKey,
                         [this, name = parameter.name](const std::string& value) {
                             tool_->setOption(name, value);
                         });
        if (auto* edit = qobject_cast<QLineEdit*>(field)) {
            connect(edit, &QLineEdit::returnPressed, tool_, &CommandTool::confirm);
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

void ToolPanel::addPointRows(QFormLayout& form) {
    auto* typed = new QLineEdit;
    typed->setObjectName("typed");
    typed->setPlaceholderText("in place of a click");
    connect(typed, &QLineEdit::returnPressed, this, [this, typed] {
        const QString text = typed->text();
        typed->clear();
        tool_->enter(text);
    });
    form.addRow(withUnit("Type"), typed);
    static constexpr std::array<std::string_view, 4> planes{"side (yz)", "front (xz)",
                                                            "ground (xy)", "as viewed"};
    form.addRow("Plane",
                choiceField("plane", planes, tool_->plane().axis.value_or(3),
                            [this](std::string_view name) {
                                const auto axis = static_cast<int>(std::ranges::find(planes, name) -
                                                                   planes.begin());
                                tool_->setPlane({axis < 3 ? std::optional(axis) : std::nullopt,
                                                 tool_->plane().offset});
                            }));
    const std::optional<double> offset = tool_->plane().offset;
    addOptionRow(form,
                 {"plane-offset", Parameter::Type::Length, Parameter::Count::Optional,
                  "By default it passes through the last point."},
                 offset ? fmt::format("{}", *offset) : "", Typing::AtEachKey,
                 [this](const std::string& text) {
                     tool_->setPlane({tool_->plane().axis, tryNumber(text)});
                 });
}

void ToolPanel::showState() {
    const bool failed = !tool_->problem().empty();
    state_->setText(failed ? capitalised(tool_->problem())
                           : toQt(tool_->prompt() + tool_->findings()));
    state_->setStyleSheet(failed ? "color: " + failureColour().name() : "");
    confirm_->setEnabled(tool_->complete() && !failed);
}

} // namespace selvage
