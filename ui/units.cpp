#include "ui/units.h"

#include "core/base/text.h"
#include "ui/preferences.h"
#include "ui/qt_text.h"

#include <fmt/format.h>

namespace selvage {

const LengthUnit& displayUnit() {
    return lengthUnits[unitPreference.index(lengthUnits.size())];
}

QString withUnit(const QString& title) {
    return QString("%1 (%2)").arg(title, toQt(displayUnit().name));
}

Figure inDisplayUnit(Figure figure) {
    // For each power of a length, its name in the order of `lengthUnits`.
    static constexpr std::array<std::pair<int, std::array<std::string_view, 4>>, 7> powers{
        {{1, {"mm", "cm", "m", "in"}},
         {2, {"mm\u00B2", "cm\u00B2", "m\u00B2", "in\u00B2"}},
         {3, {"mm\u00B3", "cm\u00B3", "m\u00B3", "in\u00B3"}},
         {-1, {"/mm", "/cm", "/m", "/in"}},
         {-1, {"1/mm", "/cm", "/m", "/in"}},
         {-2, {"/mm\u00B2", "/cm\u00B2", "/m\u00B2", "/in\u00B2"}},
         {-2, {"1/mm\u00B2", "/cm\u00B2", "/m\u00B2", "/in\u00B2"}}}};
    for (const auto& [power, names] : powers) {
        if (figure.unit == names[0]) {
            figure.value /= std::pow(displayUnit().millimetres, power);
            figure.unit = names[unitPreference.index(names.size())];
        }
    }
    if (figure.place) {
        *figure.place /= displayUnit().millimetres;
    }
    return figure;
}

bool measuresLength(const Parameter& parameter) {
    using enum Parameter::Type;
    return parameter.type == Length || parameter.type == Point || parameter.type == Position;
}

std::string wordFromField(const Parameter& parameter, const QString& text) {
    using enum Parameter::Type;
    std::string plain = text.trimmed().toStdString();
    const bool single =
        parameter.type == Number || parameter.type == Length || parameter.type == Integer;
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
