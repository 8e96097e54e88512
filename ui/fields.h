#pragma once

#include "core/document/parameter.h"

#include <QString>

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QWidget;

namespace selvage {

/// Plain text that wraps and can be copied.
QLabel* textField(std::string_view text);

/// Calls `changed` when the user has entered another number, or a sum as `tryQuantity` reads it. An
/// empty field gives `whenEmpty`; anything else puts the old text back. It shows multiples of
/// `unit`.
QLineEdit* numberField(const QString& name, std::optional<double> value,
                       const std::function<void(double)>& changed,
                       std::optional<double> whenEmpty = {}, double unit = 1);

/// The same for mm, shown in the display unit.
QLineEdit* lengthField(const QString& name, std::optional<double> value,
                       const std::function<void(double)>& changed,
                       std::optional<double> whenEmpty = {});

/// Calls `chosen` with the name that the user picks. A `shown` of -1 reads "Mixed".
QComboBox* choiceField(const QString& name, std::span<const std::string_view> names, int shown,
                       const std::function<void(std::string_view)>& chosen);

/// Empty unless the parameter is a choice or a continuity.
std::span<const std::string_view> choicesOf(const Parameter& parameter);

enum class Typing : bool { AtEachKey, WhenDone };

/// Adds a field that suits the parameter, and calls `changed` with its value as a command's word.
QWidget* addOptionRow(QFormLayout& form, const Parameter& parameter, const std::string& shown,
                      Typing typing, const std::function<void(const std::string&)>& changed);

void addButtonRow(QFormLayout& form,
                  const std::vector<std::pair<QString, std::string>>& titlesAndCommands,
                  const std::function<void(const std::string& command)>& clicked);

} // namespace selvage
