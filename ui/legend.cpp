#include "ui/legend.h"

#include "ui/qt_text.h"

#include <QPainter>

namespace selvage {
namespace {

constexpr int legendMargin = 12;
constexpr int legendLine = 18;
constexpr int scaleHeight = 170;

std::vector<std::pair<Colour, std::string>> classesOf(const Display& display,
                                                      const Survey& survey) {
    if (display.mode == DisplayMode::Draft) {
        const double needed = display.analysis.draft;
        return {{classColours[3], fmt::format("{:g}\u00B0 or more", needed)},
                {classColours[0], "Too steep"},
                {classColours[1], "Faces away"}};
    }
    if (display.mode == DisplayMode::Cutter) {
        return {{classColours[3],
                 fmt::format("R {:.4g} {} fits",
                             std::abs(display.analysis.cutter) / display.unit.millimetres,
                             display.unit.name)},
                {classColours[0], "Too hollow"},
                {classColours[1], "Blocked"}};
    }
    std::vector<std::pair<Colour, std::string>> classes;
    for (int i = count(joinColours) - 1; i >= 0 && display.mode == DisplayMode::Joins; --i) {
        const auto joins = std::ranges::count(survey.joins(), i, [&](const Join& join) {
            return display.analysis.tolerance.classOf(join);
        });
        classes.emplace_back(
            joinColours[i],
            fmt::format("{}: {}", capitalised(joinClassNames[i]).toStdString(), joins));
    }
    return classes;
}

void paintScale(QPainter& painter, const QRect& bar, Interval range, bool logarithmic) {
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int i = 0; i < count(curvatureRamp); ++i) {
        gradient.setColorAt(ratio(i, count(curvatureRamp) - 1), toQt(curvatureRamp[i]));
    }
    painter.fillRect(bar, gradient);
    constexpr int steps = 4;
    for (int i = 0; i <= steps; ++i) {
        const double value = logarithmic
                                 ? range.from * std::pow(range.to / range.from, ratio(i, steps))
                                 : range.at(ratio(i, steps));
        const bool isZero = !logarithmic && std::abs(value) < 1e-6 * range.length();
        painter.drawText(
            QRect(bar.right() + 10, bar.bottom() - i * bar.height() / steps - 10, 100, 20),
            Qt::AlignVCenter, QString::number(isZero ? 0 : value, 'g', logarithmic ? 4 : 3));
    }
}

} // namespace

bool hasLegend(DisplayMode mode) {
    return mode == DisplayMode::Silhouette || mode >= DisplayMode::Gaussian;
}

void paintLegend(QPainter& painter, const Display& display, const Survey& survey) {
    const DisplayModeInfo& info = infoOf(display.mode);
    const ShownUnit unit = display.unit.insteadOf(info.unit);
    QStringList heading{toQt(info.title)};
    if (!info.unit.empty()) {
        heading += toQt(unit.name);
    }
    QStringList footing;
    for (const Figure& figure : survey.figures()) {
        footing += {capitalised(figure.title()), toQt(display.unit.converted(figure).amount())};
    }
    if (survey.estimatesMeshes()) {
        footing += "Estimated on meshes";
    }
    const auto classes = classesOf(display, survey);
    const int middle = info.unit.empty() ? legendLine * count(classes) + 4 : scaleHeight + 24;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(24, 26, 30, 220));
    painter.drawRoundedRect(0, 0, legendRect.width(),
                            legendLine * (count(heading) + count(footing) + 1) + middle, 5, 5);
    QFont font = painter.font();
    font.setPixelSize(12);
    painter.setFont(font);
    painter.setPen(QColor(226, 230, 238));
    int y = legendLine / 2;
    const auto write = [&](const QString& text, int indent = 0) {
        painter.drawText(QRect(legendMargin + indent, y, legendRect.width(), legendLine),
                         Qt::AlignVCenter, text);
        y += legendLine;
    };
    std::ranges::for_each(heading, write);
    const int footingAt = y + middle;
    if (!info.unit.empty()) {
        const Interval range = display.range.value_or(survey.range());
        paintScale(painter, {legendMargin, y + 12, 18, scaleHeight},
                   {range.from / unit.size, range.to / unit.size},
                   display.mode == DisplayMode::Radius);
    }
    for (const auto& [colour, meaning] : classes) {
        painter.fillRect(legendMargin, y + 3, 18, legendLine - 6, toQt(colour));
        write(toQt(meaning), 28);
    }
    y = footingAt;
    std::ranges::for_each(footing, write);
}

} // namespace selvage
