#include "ui/fields.h"

#include "core/base/text.h"
#include "ui/qt_text.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>

namespace selvage {

QLabel* textField(std::string_view text) {
    auto* label = new QLabel(toQt(text));
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    return label;
}

QLineEdit* numberField(const QString& name, std::optional<double> value,
                       const std::function<void(double)>& changed,
                       std::optional<double> whenEmpty) {
    const QString shown = value ? QString::number(*value, 'g', 10) : QString();
    auto* field = new QLineEdit(shown);
    field->setObjectName(name);
    QObject::connect(field, &QLineEdit::editingFinished, field, [=] {
        if (!field->isModified()) {
            return;
        }
        field->setModified(false);
        const std::string text = field->text().trimmed().replace(',', '.').toStdString();
        if (const std::optional<double> entered = text.empty() ? whenEmpty : tryNumber(text)) {
            changed(*entered);
        } else {
            field->setText(shown);
        }
    });
    return field;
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

} // namespace selvage
