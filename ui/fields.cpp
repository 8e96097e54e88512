#include "ui/fields.h"

#include "core/base/text.h"
#include "core/shape/continuity.h"
#include "ui/qt_text.h"
#include "ui/units.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>

namespace selvage {

QLabel* textField(std::string_view text) {
    auto* label = new QLabel(toQt(text));
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    return label;
}

QLineEdit* numberField(const QString& name, std::optional<double> value,
                       const std::function<void(double)>& changed, std::optional<double> whenEmpty,
                       double unit) {
    const QString shown = value ? QString::number(*value / unit, 'g', 10) : QString();
    auto* field = new QLineEdit(shown);
    field->setObjectName(name);
    QObject::connect(field, &QLineEdit::editingFinished, field, [=] {
        if (!field->isModified()) {
            return;
        }
        field->setModified(false);
        const std::string text = field->text().trimmed().toStdString();
        if (const std::optional<double> entered =
                text.empty() ? whenEmpty : tryQuantity(text, unit)) {
            changed(*entered);
        } else {
            field->setText(shown);
        }
    });
    return field;
}

QLineEdit* lengthField(const QString& name, std::optional<double> value,
                       const std::function<void(double)>& changed,
                       std::optional<double> whenEmpty) {
    return numberField(name, value, changed, whenEmpty, displayUnit().millimetres);
}

QComboBox* choiceField(const QString& name, std::span<const std::string_view> names, int shown,
                       const std::function<void(std::string_view)>& chosen) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    for (const std::string_view choice : names) {
        box->addItem(choice == "abc" ? "ABC" : capitalised(choice));
    }
    box->setPlaceholderText("Mixed");
    box->setCurrentIndex(shown);
    QObject::connect(box, &QComboBox::activated, box, [=](int index) { chosen(names[index]); });
    return box;
}

std::span<const std::string_view> choicesOf(const Parameter& parameter) {
    return parameter.type == Parameter::Type::Continuity ? continuityNames : parameter.choices;
}

QWidget* addOptionRow(QFormLayout& form, const Parameter& parameter, const std::string& shown,
                      Typing typing, const std::function<void(const std::string&)>& changed) {
    const std::string_view current = shown.empty() ? parameter.preset : shown;
    QWidget* field = nullptr;
    if (const std::span<const std::string_view> names = choicesOf(parameter); !names.empty()) {
        field = choiceField({}, names,
                            static_cast<int>(std::ranges::find(names, current) - names.begin()) %
                                count(names),
                            [changed](std::string_view name) { changed(std::string(name)); });
    } else if (parameter.type == Parameter::Type::Switch) {
        auto* box = new QCheckBox;
        box->setChecked(current == "yes");
        QObject::connect(box, &QCheckBox::clicked, box,
                         [changed](bool on) { changed(on ? "yes" : "no"); });
        field = box;
    } else if (parameter.type == Parameter::Type::Share) {
        auto* slider = new QSlider(Qt::Horizontal);
        slider->setRange(0, 100);
        slider->setValue(static_cast<int>(std::lround(100 * tryNumber(current).value_or(0))));
        slider->setTracking(typing == Typing::AtEachKey);
        QObject::connect(slider, &QSlider::valueChanged, slider,
                         [changed](int percent) { changed(fmt::format("{}", percent / 100.0)); });
        field = slider;
    } else {
        auto* edit = new QLineEdit(fieldFromWord(parameter, shown));
        const bool byPlane =
            parameter.type == Parameter::Type::Direction && parameter.preset == "z";
        edit->setPlaceholderText(byPlane ? "square to the plane"
                                 : parameter.preset.empty()
                                     ? "automatic"
                                     : fieldFromWord(parameter, parameter.preset));
        const auto report = [edit, changed, kind = Parameter{.type = parameter.type}] {
            if (edit->isModified()) {
                edit->setModified(false);
                changed(wordFromField(kind, edit->text()));
            }
        };
        QObject::connect(edit, &QLineEdit::editingFinished, edit, report);
        if (typing == Typing::AtEachKey) {
            QObject::connect(edit, &QLineEdit::textEdited, edit, report);
        }
        field = edit;
    }
    field->setObjectName(toQt(parameter.name));
    field->setToolTip(toQt(parameter.help));
    const QString title = capitalised(parameter.name).replace('-', ' ');
    form.addRow(measuresLength(parameter) ? withUnit(title) : title, field);
    return field;
}

void addButtonRow(QFormLayout& form,
                  const std::vector<std::pair<QString, std::string>>& titlesAndCommands,
                  const std::function<void(const std::string& command)>& clicked) {
    auto* row = new QHBoxLayout;
    for (const auto& [title, command] : titlesAndCommands) {
        auto* button = new QPushButton(title);
        button->setObjectName(toQt(command));
        QObject::connect(button, &QPushButton::clicked, button,
                         [clicked, name = command] { clicked(name); });
        row->addWidget(button);
    }
    form.addRow(row);
}

} // namespace selvage
