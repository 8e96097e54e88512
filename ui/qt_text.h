#pragma once

#include <QColor>
#include <QString>

#include <array>
#include <string_view>

namespace selvage {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QColor toQt(const std::array<std::uint8_t, 3>& colour) {
    return {colour[0], colour[1], colour[2]};
}

inline QString capitalised(std::string_view text) {
    const QString plain = toQt(text);
    return plain.left(1).toUpper() + plain.mid(1);
}

} // namespace selvage
