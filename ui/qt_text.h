#pragma once

#include <QString>

#include <string_view>

namespace selvage {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString capitalised(std::string_view text) {
    const QString plain = toQt(text);
    return plain.left(1).toUpper() + plain.mid(1);
}

} // namespace selvage
