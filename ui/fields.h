#pragma once

#include <QString>

#include <functional>
#include <optional>
#include <span>
#include <string_view>

class QComboBox;
class QLabel;
class QLineEdit;

namespace selvage {

/// Plain text that wraps and can be copied.
QLabel* textField(std::string_view text);

/// Calls `changed` when the user has entered another number, with a point or a comma. An empty
/// field gives `whenEmpty`; anything else puts the old text back.
QLineEdit* numberField(const QString& name, std::optional<double> value,
                       const std::function<void(double)>& changed,
                       std::optional<double> whenEmpty = {});

/// Calls `chosen` with the name that the user picks. A `shown` of -1 reads "Mixed".
QComboBox* choiceField(const QString& name, std::span<const std::string_view> names, int shown,
                       const std::function<void(std::string_view)>& chosen);

} // namespace selvage
