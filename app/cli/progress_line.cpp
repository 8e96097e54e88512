#include "app/cli/progress_line.h"

#include <future>
#include <unistd.h>

namespace selvage::cli {

std::string_view progressEraser() {
    return isatty(STDERR_FILENO) == 1 ? "\r\033[K" : "";
}

Result withProgressLine(const std::string& title, const std::function<Result()>& work) {
    using namespace std::chrono_literals;
    if (progressEraser().empty()) {
        return work();
    }
    Progress progress;
    std::future<void> painter;
    std::promise<void> ended; // Its destruction lets the painter end, which is then waited for.
    painter = std::async(std::launch::async, [&, end = ended.get_future()] {
        int ticks = 0;
        while (end.wait_for(100ms) != std::future_status::ready) {
            const int steps = progress.steps();
            const bool counts = progress.done() < steps;
            fmt::print(stderr, "{}{}: {:.1f} s{}", progressEraser(), title, ++ticks / 10.0,
                       counts ? fmt::format(", step {} of {}", progress.done() + 1, steps) : "");
        }
        fmt::print(stderr, "{}", ticks > 0 ? progressEraser() : "");
    });
    const Progress::Scope scope(progress);
    return work();
}

} // namespace selvage::cli
