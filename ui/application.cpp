#include "ui/application.h"

#include "ui/theme.h"

#include <QApplication>
#include <QIcon>
#include <QOpenGLContext>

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
    QGuiApplication::setDesktopFileName("selvage");
    applyTheme();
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
