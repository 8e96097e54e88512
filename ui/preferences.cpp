#include "ui/preferences.h"

#include "ui/qt_text.h"

#include <cmath>

namespace selvage {

QSettings& settings() {
    static QSettings stored("selvage", "selvage");
    return stored;
}

PreferenceWatch& preferenceWatch() {
    static PreferenceWatch watch;
    return watch;
}

double Preference::number() const {
    const double value = settings().value(toQt(key), usual).toDouble();
    return std::isfinite(value) && value >= 0 ? value : usual;
}

int Preference::index(std::size_t choices) const {
    return static_cast<int>(number() < static_cast<double>(choices) ? number() : usual);
}

void Preference::set(double value) const {
    settings().setValue(toQt(key), value);
    emit preferenceWatch().changed();
}

} // namespace selvage
