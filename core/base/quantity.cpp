#include "core/base/quantity.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

class QuantityReader {
public:
    QuantityReader(std::string_view text, double bare) : rest_(text), bare_(bare) {}

    std::optional<double> whole() {
        const double value = inMillimetres(sum());
        return trimmed(rest_).empty() && std::isfinite(value) ? std::optional(value) : std::nullopt;
    }

private:
    /// Not a number once anything is amiss.
    struct Amount {
        double value = NAN;
        bool hasUnit = false;
    };

    double inMillimetres(const Amount& amount) const {
        return amount.value * (amount.hasUnit ? 1 : bare_);
    }

    bool take(std::string_view word) {
        rest_ = trimmed(rest_);
        const bool found = rest_.starts_with(word);
        rest_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    int takeSign() { return take("+") ? 1 : take("-") || take("\u2212") ? -1 : 0; }

    Amount sum() {
        Amount total = product();
        for (int sign = takeSign(); sign != 0; sign = takeSign()) {
            const Amount term = product();
            total = total.hasUnit || term.hasUnit
                        ? Amount{inMillimetres(total) + sign * inMillimetres(term), true}
                        : Amount{total.value + sign * term.value};
        }
        return total;
    }

    /// A unit belongs to the whole product, so that 1/2in is half an inch.
    Amount product() {
        Amount total{1};
        for (bool divides = false;; divides = rest_.starts_with('/'), rest_.remove_prefix(1)) {
            const Amount next = factor();
            if (next.hasUnit && (divides || total.hasUnit)) {
                return {};
            }
            total = {divides ? total.value / next.value : total.value * next.value,
                     total.hasUnit || next.hasUnit};
            if (const std::optional<double> unit = takeUnit()) {
                total = {total.hasUnit ? NAN : total.value * *unit, true};
            }
            rest_ = trimmed(rest_);
            if (!rest_.starts_with('*') && !rest_.starts_with('/')) {
                return total;
            }
        }
    }

    std::optional<double> takeUnit() {
        if (take("inches") || take("inch") || take("\"")) {
            return lengthUnits.back().millimetres;
        }
        for (const LengthUnit& unit : lengthUnits) {
            if (take(unit.name)) {
                return unit.millimetres;
            }
        }
        return std::nullopt;
    }

    Amount factor() {
        const double sign = takeSign() < 0 ? -1 : 1;
        if (depth_ < deepest && take("(")) {
            ++depth_;
            const Amount inner = sum();
            --depth_;
            return take(")") ? Amount{sign * inner.value, inner.hasUnit} : Amount();
        }
        rest_ = trimmed(rest_);
        std::size_t end = rest_.find_first_not_of("0123456789.,");
        if (end < rest_.size() - 1 && rest_[end] == 'e') {
            end = rest_.find_first_not_of("0123456789", end + 2);
        }
        std::string digits(rest_.substr(0, end));
        rest_.remove_prefix(digits.size());
        std::ranges::replace(digits, ',', '.');
        return {sign * tryNumber(digits).value_or(NAN)};
    }

    static constexpr int deepest = 50;

    std::string_view rest_;
    double bare_;
    int depth_ = 0;
};

} // namespace

std::optional<double> tryQuantity(std::string_view text, double bare) {
    return QuantityReader(lowercase(text), bare).whole();
}

ShownUnit LengthUnit::insteadOf(std::string_view unit) const {
    const auto own = std::ranges::find(lengthUnits, *this) - lengthUnits.begin();
    // For each power of a length, its name in the order of `lengthUnits`.
    static constexpr std::array<std::pair<int, std::array<std::string_view, 4>>, 7> powers{
        {{1, {"mm", "cm", "m", "in"}},
         {2, {"mm\u00B2", "cm\u00B2", "m\u00B2", "in\u00B2"}},
         {3, {"mm\u00B3", "cm\u00B3", "m\u00B3", "in\u00B3"}},
         {-1, {"/mm", "/cm", "/m", "/in"}},
         {-1, {"1/mm", "1/cm", "1/m", "1/in"}},
         {-2, {"/mm\u00B2", "/cm\u00B2", "/m\u00B2", "/in\u00B2"}},
         {-2, {"1/mm\u00B2", "1/cm\u00B2", "1/m\u00B2", "1/in\u00B2"}}}};
    for (const auto& [power, names] : powers) {
        if (unit == names[0]) {
            return {names.at(own), std::pow(millimetres, power)};
        }
    }
    return {unit, 1};
}

Figure LengthUnit::converted(Figure figure) const {
    const ShownUnit unit = insteadOf(figure.unit);
    figure.value /= unit.size;
    figure.unit = unit.name;
    if (figure.place) {
        *figure.place /= millimetres;
    }
    return figure;
}

} // namespace selvage
