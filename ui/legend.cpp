#include "ui/legend.h"

#include "ui/qt_text.h"

#include <QPainter>

namespace selvage {

void paintLegend(QPainter& painter, const Display& display) {
    const DisplayModeInfo& info = infoOf(display.mode);
    if (info.unit.empty()) {
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(24, 26, 30, 220));
    painter.drawRoundedRect(QRect({}, legendRect.size()), 5, 5);

    const QRect bar(12, 56, 18, legendRect.height() - 72);
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int i = 0; i < count(curvatureRamp); ++i) {
        gradient.setColorAt(ratio(i, count(curvatureRamp) - 1),
                            QColor(curvatureRamp[i][0], curvatureRamp[i][1], curvatureRamp[i][2]));
    }
    painter.fillRect(bar, gradient);

    QFont font = painter.font();
    font.setPixelSize(12);
    painter.setFont(font);
    painter.setPen(QColor(226, 230, 238));
    painter.drawText(QRect(12, 8, legendRect.width() - 14, 36),
                     toQt(fmt::format("{}\n{}", info.title, info.unit)));
    constexpr int steps = 4;
    for (int i = 0; i <= steps; ++i) {
        const double value = display.curvatureRange.at(ratio(i, steps));
        const bool isZero = std::abs(value) < 1e-6 * display.curvatureRange.length();
        painter.drawText(
            QRect(bar.right() + 10, bar.bottom() - i * bar.height() / steps - 10, 100, 20),
            Qt::AlignVCenter, QString::number(isZero ? 0 : value, 'g', 3));
    }
}

} // namespace selvage
