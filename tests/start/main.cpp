// Times the start of the real program from outside, by watching the screen. It needs a display of
// its own. This is apart from the other benchmarks so that, as the peer, it loads Qt alone.

#include "tests/bench/bench.h"

#include <QApplication>
#include <QMainWindow>
#include <QOpenGLWidget>
#include <QProcess>
#include <QScreen>
#include <QTemporaryDir>
#include <QThread>
#include <fmt/core.h>

#include <stdexcept>

namespace {

int showBareWindow() {
    QSurfaceFormat format;
    format.setVersion(4, 1);
    format.setProfile(QSurfaceFormat::CoreProfile);
    QSurfaceFormat::setDefaultFormat(format);
    QMainWindow window;
    window.setCentralWidget(new QOpenGLWidget);
    window.resize(1360, 860);
    window.setContentsMargins(8, 8, 8, 8); // A black view alone would not show on a black screen.
    window.show();
    return QApplication::exec();
}

QImage rowOfScreen() {
    return QApplication::primaryScreen()->grabWindow(0, 0, 400, 1360, 1).toImage();
}

enum class Moment : bool { FirstPicture, LastPicture };

double secondsUntil(Moment moment, const QString& program, const QStringList& arguments) {
    constexpr double stillness = 1;
    constexpr double patience = 30;
    const QImage empty = rowOfScreen();
    QImage shown = empty;
    QProcess process;
    selvage::Stopwatch stopwatch;
    process.start(program, arguments);
    double now = 0;
    double changed = 0;
    while (changed == 0 || (moment == Moment::LastPicture && now < changed + stillness)) {
        QThread::msleep(4);
        const QImage row = rowOfScreen();
        now += stopwatch.lap();
        if (std::exchange(shown, row) != row) {
            changed = now;
        }
        if (now > patience) {
            throw std::runtime_error(program.toStdString() + " shows no steady picture\n");
        }
    }
    process.kill();
    process.waitForFinished();
    QThread::msleep(100); // The display has yet to take the window away.
    return changed;
}

} // namespace

int main(int argc, char** argv) try {
    const QApplication application(argc, argv);
    if (QApplication::arguments().contains("bare")) {
        return showBareWindow();
    }
    const QTemporaryDir home; // No settings, and no work to recover.
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"}) {
        qputenv(variable, home.path().toLocal8Bit());
    }
    const QString selvage = QApplication::applicationDirPath() + "/selvage";
    const QStringList example{SELVAGE_SOURCE_DIR "/resources/examples/continuity.slv"};
    fmt::print("\n== start ==\n{:<36}{:>10}{:>18}{:>8}\n", "until", "ms", "bare Qt window",
               "ratio");
    for (const auto& [title, moment, arguments] :
         {std::tuple("the start view is complete", Moment::LastPicture, QStringList()),
          std::tuple("a window shows, given an example", Moment::FirstPicture, example),
          std::tuple("its fine picture shows", Moment::LastPicture, example)}) {
        const auto [ours, bare] = selvage::bench::mediansInTurn(
            7, [&] { return secondsUntil(moment, selvage, arguments); },
            [] {
                return secondsUntil(Moment::FirstPicture, QApplication::applicationFilePath(),
                                    {"bare"});
            });
        fmt::print("{:<36}{:>10.0f}{:>18.0f}{:>8.1f}\n", title, 1e3 * ours, 1e3 * bare,
                   ours / bare);
    }
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
