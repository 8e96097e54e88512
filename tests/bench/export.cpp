#include "core/io/export.h"
#include "core/io/child_process.h"
#include "tests/bench/bench.h"
#include "tests/support/editing.h"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fcntl.h>

namespace selvage::bench {
namespace {

struct CommandCost {
    double seconds;
    double megabytes; ///< The peak of the largest process: selvage-cli, or its helper.
};

CommandCost costOfConverting(const Path& from, const Path& to) {
    std::string program = programFolder() / "selvage-cli";
    std::string command = "convert";
    std::string input = from;
    std::string output = to;
    const std::array<char*, 5> arguments{program.data(), command.data(), input.data(),
                                         output.data(), nullptr};
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&quiet, STDOUT_FILENO, STDERR_FILENO);
    Stopwatch stopwatch;
    pid_t child = 0;
    int status = posix_spawn(&child, program.c_str(), &quiet, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&quiet);
    rusage usage{};
    if (status != 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
        fail("{} cannot write {}", program, output);
    }
    return {stopwatch.lap(), 1024e-6 * static_cast<double>(usage.ru_maxrss)};
}

} // namespace

void cadExport(std::string_view filter) {
    const test::ScratchFolder folder;
    const Path step = folder / "part.step";
    const Path stl = folder / "part.stl";
    fmt::print("`selvage-cli convert` of each example, to STEP against the default STL\n");
    fmt::print("{:<16} {:>7} {:>7} {:>6} {:>8} {:>8} {:>7} {:>9}\n", "example", "STEP s", "STL s",
               "ratio", "peak MB", "file kB", "points", "warnings");
    std::vector<std::pair<std::string, Path>> examples;
    for (const std::string name :
         {"five-sided-fill", "cylinders", "fender", "mouse", "bottle", "hull"}) {
        if (name.find(filter) != std::string::npos) {
            examples.emplace_back(name, Path(SELVAGE_SOURCE_DIR) / "resources/examples" /
                                            (name + ".slv"));
        }
    }
    // A child's peak starts from this process's, so all are timed before any is loaded here.
    std::vector<std::string> costs;
    for (const auto& [name, script] : examples) {
        double megabytes = 0;
        const auto toStep = [&] {
            const CommandCost cost = costOfConverting(script, step);
            megabytes = std::max(megabytes, cost.megabytes);
            return cost.seconds;
        };
        const auto toStl = [&] { return costOfConverting(script, stl).seconds; };
        const auto [ours, peer] = mediansInTurn(3, toStep, toStl);
        costs.push_back(fmt::format("{:<16} {:7.2f} {:7.2f} {:6.1f} {:8.0f} {:8}", name, ours, peer,
                                    ours / peer, megabytes, file_size(step) / 1000));
    }
    for (int i = 0; i < count(examples); ++i) {
        const CadReport report =
            exportFile(test::example(examples[i].first).document(), step).cad.value();
        fmt::print("{} {:7} {:9}\n", costs[i], report.controlPoints, report.warnings.size());
    }
}

} // namespace selvage::bench
