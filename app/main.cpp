#include "ui/application.h"
#include "ui/main_window.h"
#include "ui/qt_text.h"

#include <QApplication>
#include <QMessageBox>

#include <iostream>

int main(int argc, char** argv) {
    using namespace selvage;
    const std::vector<std::string> words(argv + 1, argv + argc);
    const bool wantsHelp = !words.empty() && (words[0] == "--help" || words[0] == "-h");
    if (wantsHelp || words.size() > 1) {
        (wantsHelp ? std::cout : std::cerr)
            << "Usage: selvage [FILE]\nOpens the Selvage surface modeller. See also selvage-cli.\n";
        return wantsHelp ? 0 : 2;
    }
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                            qEnvironmentVariableIsEmpty)) {
        std::cerr
            << "selvage: there is no display to open a window on; selvage-cli works without one\n";
        return 2;
    }
    requestOpenGl();
    const QApplication application(argc, argv);
    styleApplication();
    if (const std::optional<std::string> problem = openGlProblem()) {
        std::cerr << "selvage: " << *problem << '\n';
        QMessageBox::critical(nullptr, "Selvage", toQt(*problem));
        return 2;
    }
    MainWindow window;
    window.start(words.empty() ? "" : toQt(words[0]));
    return QApplication::exec();
}
