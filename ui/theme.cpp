#include "ui/theme.h"

#include "render/display.h"
#include "ui/preferences.h"

#include <QApplication>
#include <QBuffer>
#include <QFile>
#include <QIconEngine>
#include <QImageReader>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>

namespace selvage {
namespace {

bool isLightTheme() {
    return themePreference.index(themeNames.size()) == 1;
}

/// The drawings use currentColor for their lines, and one fixed orange for their accents.
class ThemedIconEngine : public QIconEngine {
public:
    explicit ThemedIconEngine(QString name) : name_(std::move(name)) {}

    QIconEngine* clone() const override { return new ThemedIconEngine(name_); }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QByteArray ink =
            QApplication::palette()
                .color(mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active,
                       QPalette::WindowText)
                .name()
                .toLatin1();
        const QString key = QString("%1 %2 %3").arg(name_, ink).arg(size.width());
        QPixmap drawn;
        QFile file(":/icons/" + name_ + ".svg");
        if (!QPixmapCache::find(key, &drawn) && file.open(QIODevice::ReadOnly)) {
            QByteArray text = file.readAll().replace("currentColor", ink);
            QBuffer buffer(&text);
            QImageReader reader(&buffer, "svg");
            reader.setScaledSize(size);
            drawn = QPixmap::fromImageReader(&reader);
            QPixmapCache::insert(key, drawn);
        }
        return drawn;
    }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode,
               QIcon::State state) override {
        painter->drawPixmap(
            rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

private:
    QString name_;
};

} // namespace

void applyTheme() {
    const bool light = isLightTheme();
    QPalette palette = light ? QPalette(QColor(232, 234, 238), QColor(240, 241, 244))
                             : QPalette(QColor(62, 66, 74), QColor(52, 55, 62));
    const QColor text = light ? QColor(28, 32, 40) : QColor(226, 230, 238);
    const QColor faint = light ? QColor(104, 110, 122) : QColor(146, 152, 162);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, light ? faint.lighter(150) : faint.darker(130));
    }
    palette.setColor(QPalette::Base, light ? QColor(Qt::white) : QColor(36, 38, 43));
    palette.setColor(QPalette::PlaceholderText, faint);
    palette.setColor(QPalette::Highlight, QColor(176, 118, 40));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    if (palette != QApplication::palette()) {
        QApplication::setPalette(palette);
    }
}

Colour viewBackground() {
    return isLightTheme() ? lightBackgroundColour : backgroundColour;
}

QColor failureColour() {
    return isLightTheme() ? QColor(190, 30, 24) : QColor(255, 120, 110);
}

QColor warningColour() {
    return isLightTheme() ? QColor(156, 96, 0) : QColor(255, 196, 92);
}

QIcon themedIcon(const QString& name) {
    return QIcon(new ThemedIconEngine(name));
}

} // namespace selvage
