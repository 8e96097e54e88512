#include "core/io/child_process.h"

#include "core/base/error.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <memory>

namespace selvage {
namespace {

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// A file in memory: unlike a pipe it never blocks, and it cannot be left behind.
OpenFile fileHolding(std::string_view text) {
    OpenFile file(fdopen(memfd_create("input", MFD_CLOEXEC), "w+"), std::fclose);
    if (!file ||
        (!text.empty() && std::fwrite(text.data(), 1, text.size(), file.get()) != text.size()) ||
        std::fflush(file.get()) != 0 || lseek(fileno(file.get()), 0, SEEK_SET) != 0) {
        fail("cannot hand data to another program: {}", std::generic_category().message(errno));
    }
    return file;
}

/// Returns the child's id and the reading end of its standard output.
std::pair<pid_t, int> spawn(const Path& program, std::vector<std::string> arguments,
                            std::string_view input) {
    const OpenFile inputFile = fileHolding(input);
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        fail("cannot start {}: {}", program.string(), std::generic_category().message(errno));
    }
    arguments.insert(arguments.begin(), program.string());
    std::vector<char*> words(arguments.size() + 1);
    std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(inputFile.get()), STDIN_FILENO);
    pid_t child = 0;
    const int error =
        posix_spawn(&child, program.c_str(), &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (error != 0) {
        close(ends[0]);
        fail("cannot start {}: {}", program.string(), std::generic_category().message(error));
    }
    return {child, ends[0]};
}

} // namespace

ChildResult runChild(const Path& program, std::vector<std::string> arguments,
                     std::chrono::milliseconds limit, const Progress& progress,
                     std::string_view input) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    const auto [child, output] = spawn(program, std::move(arguments), input);
    ChildResult result;
    std::string block(1U << 16U, '\0');
    bool finished = false;
    while (!finished && !progress.cancelled() && std::chrono::steady_clock::now() < deadline) {
        pollfd watch{output, POLLIN, 0};
        if (poll(&watch, 1, 20) <= 0) {
            continue;
        }
        const ssize_t size = read(output, block.data(), block.size());
        if (size > 0) {
            result.output.append(block, 0, size);
        }
        finished = size == 0;
    }
    close(output);
    if (!finished) {
        kill(child, SIGKILL);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    progress.throwIfCancelled();
    if (!finished) {
        result.end = ChildResult::End::TimedOut;
    } else if (WIFSIGNALED(status)) {
        result.end = ChildResult::End::Crashed;
    }
    result.status = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    return result;
}

Path programFolder() {
    return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

} // namespace selvage
