#include "ui/units.h"

#include "core/base/text.h"
#include "ui/preferences.h"
#include "ui/qt_text.h"

#include <fmt/format.h>

namespace selvage {

const LengthUnit& displayUnit() {
    return lengthUnits[unitPreference.index(lengthUnits.size())];
}

QString withUnit(const QString& title, std::string_view unit) {
    return QString("%1 (%2)").arg(title, toQt(displayUnit().insteadOf(unit).name));
}

bool measuresLength(const Parameter& parameter) {
    using enum Parameter::Type;
    return parameter.type == Length || parameter.type == Millimetres || parameter.type == Point ||
           parameter.type == Position;
}

std::string wordFromField(const Parameter& parameter, const QString& text) {
    using enum Parameter::Type;
    std::string plain = text.trimmed().toStdString();
    const bool single = parameter.type == Number || parameter.type == Length ||
                        parameter.type == Millimetres || parameter.type == Integer;
    if (!single && !measuresLength(parameter) && parameter.type != Numbers) {
        return plain;
    }
    std::vector<std::string> numbers;
    for (const std::string_view part : splitAt(plain, single               ? ""
                                                      : text.contains(';') ? ";"
                                                                           : ",")) {
        const std::optional<double> value =
            tryQuantity(part, measuresLength(parameter) ? displayUnit().millimetres : 1);
        if (!value) {
            return plain;
        }
        numbers.push_back(fmt::format("{:.15g}", *value));
    }
    return fmt::format("{}", fmt::join(numbers, ","));
}

QString fieldFromWord(const Parameter& parameter, std::string_view word) {
    QStringList numbers;
    for (const std::string_view part : splitAt(word, ",")) {
        const std::optional<double> value = tryNumber(part);
        if (!value || !measuresLength(parameter)) {
            return toQt(word);
        }
        numbers += QString::number(*value / displayUnit().millimetres, 'g', 10);
    }
    return numbers.join(',');
}

} // namespace selvage
