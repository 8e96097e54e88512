#include "ui/application.h"

#include <QApplication>
#include <QIcon>
#include <QOpenGLContext>
#include <QPalette>

namespace selvage {

void requestOpenGl() {
    QSurfaceFormat format;
    format.setVersion(4, 1);
    format.setProfile(QSurfaceFormat::CoreProfile);
    format.setDepthBufferSize(24);
    QSurfaceFormat::setDefaultFormat(format);
}

void styleApplication() {
    QApplication::setApplicationName("Selvage");
    QApplication::setWindowIcon(QIcon(":/icons/selvage.svg"));
    QApplication::setStyle("Fusion");
    QPalette palette(QColor(62, 66, 74), QColor(52, 55, 62));
    const QColor text(226, 230, 238);
    const QColor faint(146, 152, 162);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, faint.darker(130));
    }
    palette.setColor(QPalette::Base, QColor(36, 38, 43));
    palette.setColor(QPalette::PlaceholderText, faint);
    palette.setColor(QPalette::Highlight, QColor(176, 118, 40));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    QApplication::setPalette(palette);
}

std::optional<std::string> openGlProblem() {
    QOpenGLContext context;
    const bool created = context.create();
    const QSurfaceFormat format = context.format();
    if (created && !context.isOpenGLES() && format.version() >= std::pair(4, 1)) {
        return std::nullopt;
    }
    const QString offered =
        created ? QString("version %1.%2").arg(format.majorVersion()).arg(format.minorVersion())
                : "no such context";
    return "Selvage needs OpenGL 4.1, and this machine's graphics driver offers " +
           offered.toStdString() +
           ". Update the driver, or set LIBGL_ALWAYS_SOFTWARE=1 to draw in software.";
}

} // namespace selvage
