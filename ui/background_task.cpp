#include "ui/background_task.h"

#include <QCoreApplication>
#include <QProgressDialog>

#include <future>

namespace selvage {

void runInBackground(QWidget* window, const QString& title,
                     const std::function<void(Progress&)>& work) {
    using namespace std::chrono_literals;
    Progress progress;
    std::future<void> result = std::async(std::launch::async, [&] {
        const Progress::Scope scope(progress);
        work(progress);
    });
    if (result.wait_for(100ms) != std::future_status::ready) {
        QProgressDialog dialog(title, "Cancel", 0, 0, window);
        dialog.setWindowTitle("Selvage");
        dialog.setWindowModality(Qt::ApplicationModal);
        dialog.setAutoReset(false);
        QObject::connect(&dialog, &QProgressDialog::canceled, [&] { progress.cancel(); });
        dialog.show();
        while (result.wait_for(10ms) != std::future_status::ready) {
            if (!progress.cancelled()) {
                dialog.setMaximum(progress.steps());
                dialog.setValue(std::min(progress.done(), progress.steps()));
            }
            // Cancelling hides the dialog, which then no longer shields the window.
            QCoreApplication::processEvents(
                progress.cancelled() ? QEventLoop::ExcludeUserInputEvents : QEventLoop::AllEvents);
        }
    }
    result.get();
}

} // namespace selvage
